// Packs the package, installs it in an empty folder, and runs the tests there. TOLMACH is the path of the command.

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const folder = mkdtempSync(join(tmpdir(), "tolmach-"));
const run = (cwd, program, ...values) => execFileSync(program, values, { cwd, stdio: "inherit" });
try {
  run(".", "npm", "pack", "--silent", "--pack-destination", folder);
  run(folder, "npm", "install", "--silent", "--no-audit", "--prefix", ".", ...readdirSync(folder));
  copyFileSync("../../examples/quickstart/sample.tsv", join(folder, "sample.tsv"));
  copyFileSync("tests/package.js", join(folder, "package.mjs"));
  copyFileSync("tests/types.ts", join(folder, "types.mts"));
  run(folder, process.execPath, "--test", "package.mjs");
  run(folder, resolve("node_modules/.bin/tsc"), "--strict", "--noEmit", "--module", "nodenext", "types.mts");
} finally {
  rmSync(folder, { recursive: true });
}
