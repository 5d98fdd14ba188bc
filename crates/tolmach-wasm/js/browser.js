// @ts-check
import init from "../dist/tolmach.js";

await init({ module_or_path: new URL("../dist/tolmach_bg.wasm", import.meta.url) });

export * from "../dist/tolmach.js";
