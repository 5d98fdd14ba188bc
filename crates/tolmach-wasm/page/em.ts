// Runs Model 1 on a few pairs for some rounds, in the worker.

import { Aligner, Corpus } from "../dist/tolmach.js";

/** The tables of more words would not fit a page. */
const MOST_WORDS = 40;

/** A number for each source word and each target word. */
export interface Grid {
  sources: string[];
  targets: string[];
  values: number[][];
}

export interface Round {
  /** t(target | source) after the round. */
  table: Grid;
  /** For each pair, the probability of each link by that table. */
  links: Grid[];
  /** The mean natural log probability of a target word as the round began. */
  likelihood: number;
}

const words = (text: string): string[] => text.match(/\S+/g) ?? [];

export function runRounds(lines: string, iterations: number): Round {
  using corpus = Corpus.read(new TextEncoder().encode(lines), "the pairs", { format: "joined" });
  const pairs = corpus.pairs().map(([source, target]) => ({ sources: words(source), targets: words(target) }));
  const sources = pairs.flatMap((pair) => pair.sources);
  const targets = pairs.flatMap((pair) => pair.targets);
  if (Math.max(sources.length, targets.length) > MOST_WORDS) {
    throw new Error(`Give at most ${MOST_WORDS} words on each side.`);
  }
  const settings = { schedule: [{ model: "ibm1", iterations }], links: { direction: "forward" } };
  using aligner = Aligner.train(corpus, { model: "ibm1", textbook: true, settings });
  const table = { sources: [...new Set(sources)], targets: [...new Set(targets)] };
  const row = (source: string): number[] =>
    table.targets.map((target) => aligner.wordProbabilities(source, target)[0] ?? 0);
  return {
    table: { ...table, values: table.sources.map(row) },
    links: pairs.map((pair) => ({ ...pair, values: aligner.posteriors(pair.sources, pair.targets) })),
    likelihood: aligner.history.at(-1)?.forward ?? NaN,
  };
}
