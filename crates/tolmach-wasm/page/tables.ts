// Draws a stack of hypotheses, and grids of probabilities. A user's text only ever becomes text nodes.

import { element } from "../../tolmach-server/page/words.js";
import type { PartialTranslation } from "../dist/tolmach.js";
import type { Grid } from "./em.js";

const text = (words: string, className = ""): HTMLElement => element("bdi", { className }, words);

function table(caption: string, headings: string[], rows: HTMLElement[]): HTMLElement {
  const head = element("tr", {}, ...headings.map((heading) => element("th", { scope: "col" }, text(heading))));
  return element("table", {}, element("caption", {}, caption), element("thead", {}, head), element("tbody", {}, ...rows));
}

export function stackTable(source: string[], hypotheses: PartialTranslation[]): HTMLElement {
  const row = ({ rank, phrases, score, future_score, is_chosen }: PartialTranslation): HTMLElement => {
    const isCovered = (at: number): boolean => phrases.some(([{ start, end }]) => start <= at && at < end);
    const cells = [
      [is_chosen ? `${rank} ✓` : `${rank}`],
      source.flatMap((word, at) => [text(word, isCovered(at) ? "covered" : "open"), " "]),
      phrases.map(([, words]) => text(words.join(" "), "phrase")),
      [score.toFixed(2)],
      [future_score.toFixed(2)],
    ];
    const className = is_chosen ? "linked" : "";
    return element("tr", { className }, ...cells.map((cell) => element("td", { dir: "auto" }, ...cell)));
  };
  return table("The best hypotheses", ["Rank", "Source", "Translation so far", "Score", "Estimate"], hypotheses.map(row));
}

export function gridTable(caption: string, { sources, targets, values }: Grid): HTMLElement {
  const cell = (share: number): HTMLElement =>
    element("td", { className: "share", style: `--share: ${share}` }, share.toFixed(2));
  const row = (source: string, at: number): HTMLElement =>
    element("tr", {}, element("th", { scope: "row" }, text(source)), ...(values[at] ?? []).map(cell));
  return table(caption, ["", ...targets], sources.map(row));
}
