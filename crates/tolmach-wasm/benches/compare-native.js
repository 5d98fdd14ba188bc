// Times the built module and one thread of the command, in turns, on the same model and text. Each opens the model anew.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { Translator } from "../js/node.js";

const RUNS = 5;

const [command, model, text] = process.argv.slice(2);
if (!text) throw new Error("usage: compare-native.js COMMAND MODEL TEXT");
const input = readFileSync(text, "utf8");
const lines = (own) => own.replace(/\n$/, "").split("\n");

const programs = {
  Native: () => lines(execFileSync(command, ["translate", "-q", "--threads", "1", "-m", model], { input, encoding: "utf8" })),
  WebAssembly() {
    const translator = new Translator(readFileSync(model));
    const output = lines(input).map((line) => translator.translate(line));
    translator.free();
    return output;
  },
};
const results = Object.keys(programs).map((name) => ({ name, times: [], output: [] }));
for (let run = 0; run < RUNS; run++) {
  for (const result of results) {
    const start = performance.now();
    result.output = programs[result.name]();
    result.times.push((performance.now() - start) / 1000);
  }
}

const median = ({ times }) => times.toSorted((a, b) => a - b)[RUNS >> 1];
console.log("| Program | Seconds | First run | Speed | Lines that differ |\n|---|---|---|---|---|");
for (const result of results) {
  const differing = result.output.filter((line, at) => line !== results[0].output[at]).length;
  const figures = [median(result), result.times[0], median(results[0]) / median(result)].map((own) => own.toFixed(2));
  console.log(`| ${[result.name, ...figures, differing].join(" | ")} |`);
}
const module = readFileSync(new URL("../dist/tolmach_bg.wasm", import.meta.url));
const sizes = [module, gzipSync(module, { level: 9 }), brotliCompressSync(module)].map((own) => own.length);
console.log("\nThe module has %d bytes, %d in gzip and %d in Brotli.", ...sizes);
