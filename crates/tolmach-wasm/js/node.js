// @ts-check
import { readFileSync } from "node:fs";
import { initSync } from "../dist/tolmach.js";

initSync({ module: readFileSync(new URL("../dist/tolmach_bg.wasm", import.meta.url)) });

export * from "../dist/tolmach.js";
