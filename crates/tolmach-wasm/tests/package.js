// The installed package, against the command.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { brotliCompressSync } from "node:zlib";
import { Aligner, Corpus, LanguageModel, Translator, score, tokenize } from "tolmach";

const lines = (text) => text.trimEnd().split("\n");
const command = (flags, input = []) =>
  lines(execFileSync(process.env.TOLMACH, [...flags.split(" "), "-q"], { input: input.join("\n"), encoding: "utf8" }));
const write = (name, texts) => writeFileSync(name, texts.join("\n") + "\n");

const all = Corpus.read(readFileSync("sample.tsv"), "sample.tsv").pairs();
const sides = (pairs) => [0, 1].map((side) => pairs.map((pair) => pair[side]));
const [french, english] = sides(all.filter((_, at) => at % 6));
const [unseen, references] = sides(all.filter((_, at) => at % 6 === 0));
const tokens = [french, english].map((side) => side.map((line) => tokenize(line).join(" ")));
Object.entries({ fr: french, en: english, dev: unseen, ref: references, tfr: tokens[0], ten: tokens[1] }).forEach(
  ([name, texts]) => write(name, texts),
);
const corpus = new Corpus(french, english);
const translateAll = (translator) => unseen.map((line) => translator.translate(line));

for (const recipe of ["best", "moses", "thorough"]) {
  test(`a ${recipe} model translates as the command's does, wherever it was trained`, () => {
    command(`train fr en --recipe ${recipe} -o native`);
    const expected = command("translate -m native", unseen);
    assert.ok(score(expected, references).score > 20);
    assert.deepEqual(translateAll(new Translator(readFileSync("native"))), expected);
    const trained = Translator.train(corpus, { recipe });
    assert.deepEqual(translateAll(trained), expected);
    writeFileSync("saved", trained.toBytes());
    assert.deepEqual(command("translate -m saved", unseen), expected);
  });
}

test("tuning gives the command's translations", () => {
  command("train fr en --dev dev ref -o tuned");
  const tuned = Translator.trainAndTune(corpus, new Corpus(unseen, references));
  assert.deepEqual(translateAll(tuned), command("translate -m tuned", unseen));
});

test("a model opens from any kind of bytes", () => {
  const file = readFileSync("native");
  const shifted = Buffer.concat([Buffer.of(0), file]).subarray(1);
  const expected = translateAll(new Translator(file));
  for (const bytes of [shifted, new Uint8Array(file).buffer]) assert.deepEqual(translateAll(new Translator(bytes)), expected);
});

test("a corpus is read from UTF-8, UTF-16 or a string, and no other encoding is guessed", () => {
  const memory = (encoding) =>
    `<?xml version="1.0" encoding="${encoding}"?>\n<tmx><header srclang="fr"/><body><tu>` +
    `<tuv xml:lang="fr"><seg>été</seg></tuv><tuv xml:lang="en"><seg>summer</seg></tuv></tu></body></tmx>\n`;
  const wide = Buffer.from(`\ufeff${memory("UTF-16")}`, "utf16le");
  for (const content of [Buffer.from(memory("UTF-8")), wide, Buffer.from(wide).swap16(), memory("ISO-8859-1")]) {
    assert.deepEqual(Corpus.read(content, "a.tmx").pairs(), [["été", "summer"]]);
  }
  assert.throws(() => Corpus.read(wide.subarray(0, -1), "a.tmx"), /a\.tmx is not valid UTF-16/);
  assert.throws(() => Corpus.read(Buffer.from(memory("ISO-8859-1"), "latin1"), "a.tmx"), /ISO-8859-1/);
  assert.throws(() => Corpus.read(Buffer.from("été\tsummer\n", "latin1"), "a.tsv"), /UTF-8/);
});

test("an updatable model learns", () => {
  const translator = Translator.train(corpus, { settings: { updatable: true, languages: ["fr", "en"] } });
  translator.learn("Mon frère a acheté une trottinette.", "My brother bought a scooter.");
  assert.match(new Translator(translator.toBytes()).translate("Ma sœur a acheté une trottinette."), /scooter/);
  assert.deepEqual(translator.languages, ["fr", "en"]);
});

for (const model of ["joint", "diagonal", "ibm4"]) {
  test(`${model} gives the command's links`, () => {
    const aligner = new Aligner(Aligner.train(new Corpus(...tokens), { model }).toBytes());
    const written = (source, at) => aligner.align(source, tokens[1][at]).map((link) => `${link.source}-${link.target}`);
    assert.deepEqual(tokens[0].map((source, at) => written(source, at).join(" ")), command(`align tfr ten --model ${model}`));
    assert.equal(aligner.posteriors(["le", "train"], "the train arrives")[1].length, 3);
  });
}

test("metrics and language models give the command's scores", () => {
  const output = references.map((line) => line.replace(/\bthe\b/, "a").replace(".", " too."));
  write("output", output);
  for (const metric of ["bleu", "chrf", "ter", "wer", "meteor", "ribes"]) {
    const expected = JSON.parse(command(`score output ref --json --metric ${metric}`).join(""))[metric];
    const found = score(output, references, { metric });
    assert.ok(Math.abs(found.score - expected.score) < 0.01, metric);
    assert.equal(found.signature, expected.signature);
  }
  assert.equal(score(output, [references, output]).score.toFixed(2), "100.00");
  for (const name of ["lm.arpa", "lm"]) {
    command(`lm train ten --order 3 -o ${name}`);
    const expected = parseFloat(command(`lm score --sentences -m ${name}`, ["My sister bought a zebra ."])[0]);
    assert.ok(Math.abs(new LanguageModel(readFileSync(name)).score("My sister bought a zebra .") - expected) < 1e-3);
  }
});

test("bad input throws a clear error, and the module goes on working", () => {
  const model = readFileSync("native");
  for (const [work, message] of [
    [() => new Translator(readFileSync("sample.tsv")), /not a Tolmach model/],
    [() => new Translator(model.subarray(0, 500)), /truncated/],
    [() => new Translator("native"), /expected a Uint8Array/],
    [() => new Translator(model).translate(3), /expected a string/],
    [() => new Translator(model).learn("a", "b"), /updatable/],
    [() => new Corpus(["a"], []), /1 sentences but the target has 0/],
    [() => Translator.train(new Corpus([], [])), /no sentence pair/],
    [() => Translator.train(corpus, { recipe: "quick" }), /quick/],
    [() => Translator.train(corpus, { settings: { colour: 1 } }), /colour/],
    [() => Corpus.read(Buffer.from("<tmx><body><tu>"), "a.tmx"), /a\.tmx/],
    [() => score(["a"], ["a", "b"]), /2/],
  ]) {
    assert.throws(work, message);
  }
  assert.equal(new Translator(model).translate(""), "");
});

test("progress is reported, and a listener that throws stops the work", () => {
  const stages = new Set();
  Translator.train(corpus, { onProgress: (stage) => stages.add(stage), settings: { memory: 1_000_000 } });
  assert.ok(stages.size > 3);
  const stop = new Error("enough");
  const onProgress = () => {
    throw stop;
  };
  assert.throws(() => Translator.train(corpus, { onProgress }), (error) => error === stop);
});

test("the module is at most 1.5 MB in Brotli", () => {
  const module = readFileSync(new URL(import.meta.resolve("tolmach/tolmach_bg.wasm")));
  const { length } = brotliCompressSync(module);
  assert.ok(length <= 1_500_000, `it has ${length} bytes`);
});
