// Translates while a person types, and steps through the stacks for the first line.

import { WordView } from "../../tolmach-server/page/words.js";
import type { Stacks } from "../dist/tolmach.js";
import { byId, report } from "./controls.js";
import type { Engine } from "./engine.js";
import { stackTable } from "./tables.js";

const TYPING_PAUSE_MS = 100;

export class Translating {
  engine?: Engine;
  readonly #source = byId("source");
  readonly #slider = byId("stack");
  readonly #view = new WordView({
    source: byId("source-words"),
    target: byId("translation"),
    details: byId("details"),
    onReplace: undefined,
  });
  #search: Stacks = { source: [], stacks: [] };

  constructor() {
    let timer: number | undefined;
    this.#source.addEventListener("input", () => {
      clearTimeout(timer);
      timer = window.setTimeout(() => report(this.#translate()), TYPING_PAUSE_MS);
    });
    this.#slider.addEventListener("input", () => this.#showStack());
  }

  /** Goes on with another engine. What the person has typed is kept. */
  use(engine: Engine, example: string): void {
    this.engine?.stop();
    this.engine = engine;
    this.#source.disabled = false;
    this.#source.defaultValue = example;
    report(this.#translate());
  }

  async #translate(): Promise<void> {
    if (!this.engine) return;
    const lines = this.#source.value.split("\n");
    this.#view.show(await this.engine.call("inspect", lines));
    this.#search = await this.engine.call("stacks", lines[0] ?? "");
    this.#slider.disabled = this.#search.stacks.length === 0;
    this.#slider.max = `${Math.max(this.#search.stacks.length, 1)}`;
    this.#showStack();
  }

  #showStack(): void {
    const { source, stacks } = this.#search;
    const stack = stacks[this.#slider.valueAsNumber - 1];
    const summary = stack && `${stack.covered} of ${source.length}. Hypotheses in this stack: ${stack.size}`;
    byId("stack-summary").textContent = summary ?? "";
    byId("hypotheses").replaceChildren(...(stack ? [stackTable(source, stack.hypotheses)] : []));
  }
}
