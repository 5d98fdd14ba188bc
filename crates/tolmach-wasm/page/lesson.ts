// Steps through the rounds of EM.

import { byId } from "./controls.js";
import { Engine } from "./engine.js";
import { gridTable } from "./tables.js";

export function startLesson(): void {
  const engine = new Engine();
  const [pairs, round, summary] = [byId("pairs"), byId("round"), byId("round-summary")];

  async function show(): Promise<void> {
    const number = round.valueAsNumber;
    try {
      const { table, links, likelihood } = await engine.call("runRounds", pairs.value, number);
      summary.textContent = `${number}, which began with a log probability of ${likelihood.toFixed(3)} a word`;
      const grids = links.map((grid, at) => gridTable(`Links of pair ${at + 1}`, grid));
      byId("em").replaceChildren(gridTable("t(target | source)", table), ...grids);
    } catch (error) {
      summary.textContent = (error as Error).message;
      byId("em").replaceChildren();
    }
  }

  for (const control of [pairs, round]) control.addEventListener("input", show);
  void show();
}
