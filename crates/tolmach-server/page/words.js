// Shows inspections, as `Translator::inspect` makes them, and lets a person explore their words.
// A user's text only ever becomes text nodes.

/** A word with less confidence than this is marked. */
const DOUBTFUL = 0.35;

/** Makes an element. Strings among its children become text. */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const textOf = (pieces) => pieces.map((piece) => piece.text).join("");

const percent = (share) => `${Math.round(100 * share)}%`;

export class WordView {
  /** By a word's element: its line, its side and its piece. */
  #words = new Map();
  /** By line and side, the element of each piece. */
  #elements = [];
  #inspections = [];

  /** `onReplace` gets a line's number, the indices of some of its target pieces, and a text for them. */
  constructor({ source, target, details, onReplace }) {
    Object.assign(this, { panes: { source, target }, details, onReplace });
    for (const pane of [source, target]) {
      pane.addEventListener("pointerover", (event) => {
        // A clicked word stays chosen while the pointer goes to its alternatives.
        if (!this.#words.has(document.activeElement)) this.#choose(event.target);
      });
      pane.addEventListener("focusin", (event) => this.#choose(event.target));
      pane.addEventListener("keydown", (event) => this.#move(event, pane));
    }
  }

  show(inspections) {
    this.#words.clear();
    this.#inspections = inspections;
    this.#elements = inspections.map((inspection, line) => ({
      source: inspection.source.map((piece) => this.#render(piece, line, "source")),
      target: inspection.target.map((piece) => this.#render(piece, line, "target")),
    }));
    for (const [side, pane] of Object.entries(this.panes)) {
      pane.replaceChildren(...this.#elements.map((line) => element("p", { dir: "auto" }, ...line[side])));
      pane.querySelector(".word")?.setAttribute("tabindex", "0");
    }
    this.details.replaceChildren();
  }

  #render(piece, line, side) {
    if (!piece.is_word) return document.createTextNode(piece.text);
    const word = element("span", { className: "word", tabIndex: -1 }, piece.text);
    word.classList.toggle("doubtful", (piece.confidence ?? 1) < DOUBTFUL);
    this.#words.set(word, { line, side, piece });
    return word;
  }

  #choose(word) {
    if (!this.#words.has(word)) return;
    const { line, side, piece } = this.#words.get(word);
    const other = side === "source" ? "target" : "source";
    for (const any of this.#words.keys()) any.classList.remove("chosen", "linked");
    word.classList.add("chosen");
    for (const index of piece.links) this.#elements[line][other][index].classList.add("linked");

    const linked = piece.links.map((index) => this.#inspections[line][other][index]);
    const summary = element("p", {}, element("bdi", {}, piece.text));
    if (linked.length === 0) summary.append(" has no link.");
    else summary.append(" is linked to ", element("bdi", {}, linked.map((own) => own.text).join(" ")), ".");
    if (piece.confidence !== null) summary.append(` Confidence: ${percent(piece.confidence)}.`);
    const sources = side === "source" ? [piece] : linked;
    this.details.replaceChildren(summary, ...sources.flatMap((source) => this.#alternatives(source, line)));
  }

  #alternatives(source, line) {
    const choice = ([text, probability]) => {
      const button = element("button", { type: "button" }, element("bdi", {}, text), ` ${percent(probability)}`);
      button.disabled = !this.onReplace || source.links.length === 0;
      button.addEventListener("click", () => this.onReplace(line, source.links, text));
      return button;
    };
    if (source.alternatives.length === 0) return [];
    return [element("p", {}, element("bdi", {}, source.text), " can be: ", ...source.alternatives.map(choice))];
  }

  /** A pane is one stop for Tab, and the arrows move within it as its text runs. */
  #move(event, pane) {
    const words = [...pane.querySelectorAll(".word")];
    const at = words.indexOf(event.target);
    const right = getComputedStyle(event.target).direction === "rtl" ? -1 : 1;
    const places = { ArrowRight: at + right, ArrowLeft: at - right, Home: 0, End: words.length - 1 };
    const next = words[places[event.key]];
    if (event.key === "Enter") this.details.querySelector("button")?.focus();
    else if (next) {
      for (const word of words) word.tabIndex = word === next ? 0 : -1;
      next.focus();
    } else return;
    event.preventDefault();
  }
}
