// Holds the module and one translator, so that the page stays responsive while they work.

import { Corpus, type Inspection, type Stacks, Translator, initSync } from "../dist/tolmach.js";
import { runRounds } from "./em.js";

const SHOWN_HYPOTHESES = 8;

export interface Opened {
  /** What was read, and any warnings. */
  notes: string[];
  /** A source sentence to start with. */
  example: string;
}

export type Progress = [stage: string, done: number, steps: number];
export type Reply = { progress: Progress } | { result: unknown } | { error: string };

let translator: Translator | undefined;

function current(): Translator {
  if (!translator) throw new Error("Train a model first.");
  return translator;
}

const reply = (message: Reply): void => postMessage(message);

const methods = {
  start(module: WebAssembly.Module): void {
    initSync({ module });
  },

  open(bytes: ArrayBuffer, name: string, languages: [string | null, string | null]): Opened {
    if (name.endsWith(".tolmach")) {
      translator = new Translator(bytes);
      return { notes: [`Opened ${name}.`], example: "" };
    }
    using corpus = Corpus.read(bytes, name, { languages });
    const notes = [`Trained on ${corpus.length} pairs.`, corpus.summary ?? ""];
    translator = Translator.train(corpus, {
      onProgress: (...progress) => reply({ progress }),
      onWarning: (warning) => notes.push(warning),
    });
    return { notes, example: corpus.pairs()[0]?.[0] ?? "" };
  },

  inspect: (lines: string[]): Inspection[] => lines.map((line) => current().inspect(line)),
  stacks: (sentence: string): Stacks => current().stacks(sentence, SHOWN_HYPOTHESES),
  save: (): Uint8Array => current().toBytes(),
  runRounds,
};

export type Methods = typeof methods;

addEventListener("message", ({ data: [name, values] }: MessageEvent<[keyof Methods, unknown[]]>) => {
  try {
    reply({ result: Reflect.apply(methods[name], null, values) });
  } catch (error) {
    const isTrap = error instanceof WebAssembly.RuntimeError;
    reply({ error: isTrap ? "The module stopped, perhaps for lack of memory. Try a smaller file." : (error as Error).message });
  }
});
