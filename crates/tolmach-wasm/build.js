// @ts-check
// Builds the module and its bindings in `dist`, and the page as the one file `dist/tolmach.html`.

import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

const TARGET = "wasm32-unknown-unknown";
const BUNDLING = /** @type {const} */ ({ bundle: true, write: false, target: "es2022", logLevel: "error" });

// A folder of its own lets other builds of the workspace run beside this one.
const builds = join(resolve("../..", process.env.CARGO_TARGET_DIR ?? "target"), "npm");

/** @param {string} command @param {string[]} flags */
function cargo(command, ...flags) {
  execFileSync("cargo", [command, "--locked", "--target-dir", builds, ...flags], { stdio: ["ignore", 2, 2] });
}

/** @param {string} entry @param {Record<string, string>} constants */
function bundle(entry, constants = {}) {
  const define = Object.fromEntries(Object.entries(constants).map(([name, text]) => [name, JSON.stringify(text)]));
  const { outputFiles } = buildSync({ entryPoints: [entry], ...BUNDLING, define });
  return outputFiles.map((file) => file.text).join("");
}

const simd = `target.${TARGET}.rustflags=["-Ctarget-feature=+simd128"]`;
cargo("build", "--package", "tolmach-wasm", "--profile", "wasm", "--target", TARGET, "--config", simd);
cargo("run", "--package", "tolmach-wasm-bind", join(builds, TARGET, "wasm/tolmach_wasm.wasm"), "dist");
// The classes have `Symbol.dispose`, which a user's own settings may not declare.
const types = readFileSync("dist/tolmach.d.ts", "utf8");
writeFileSync("dist/tolmach.d.ts", `/// <reference lib="esnext.disposable" />\n${types}`);
copyFileSync("../../LICENSE", "dist/LICENSE");

// A page that is opened from disk may load no other file.
const script = bundle("page/main.ts", {
  MODULE: gzipSync(readFileSync("dist/tolmach_bg.wasm"), { level: 9 }).toString("base64"),
  WORKER: bundle("page/worker.ts"),
  SAMPLE: readFileSync("../../examples/quickstart/sample.tsv", "utf8"),
});
const page = readFileSync("page/index.html", "utf8")
  .replace("<style></style>", () => `<style>${bundle("page/style.css")}</style>`)
  .replace("<script></script>", () => `<script>${script}</script>`);
writeFileSync("dist/tolmach.html", page);
