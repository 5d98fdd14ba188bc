// A user's program, which must compile against the installed package.

import { Aligner, Corpus, type Link, Translator, score } from "tolmach";

const corpus = new Corpus(["le chat"], ["the cat"]);
const translator = new Translator(Translator.train(corpus, { recipe: "best" }).toBytes());
export const text: string = translator.translate("le chat");
export const links: Link[] = Aligner.train(corpus).align("le chat", ["the", "cat"]);
export const bleu: number = score([text], ["the cat"], { metric: "chrf" }).score;

// @ts-expect-error: it takes a string.
translator.translate(3);
