// Trains on a file or on the sample, and saves the model.

import { element } from "../../tolmach-server/page/words.js";
import { byId, report, say } from "./controls.js";
import { Engine } from "./engine.js";
import { startLesson } from "./lesson.js";
import { Translating } from "./translating.js";

/** The build fills it in. */
declare const SAMPLE: string;

const translating = new Translating();
const progress = byId<HTMLProgressElement>("progress");

/** Each training has a worker of its own, so the last model is kept if it fails or is stopped. */
let training: Engine | undefined;

function setTraining(engine?: Engine): void {
  if (training !== translating.engine) training?.stop();
  training = engine;
  progress.hidden = byId("stop").hidden = !engine;
}

async function train(file: File, source: string, target: string): Promise<void> {
  const engine = new Engine();
  engine.onProgress = (stage, done, steps) => {
    if (byId("status").textContent !== stage) say(stage);
    if (steps > 0) progress.value = done / steps;
    else progress.removeAttribute("value");
  };
  setTraining(engine);
  say(`Reading ${file.name}`);
  try {
    const { notes, example } = await engine.call("open", await file.arrayBuffer(), file.name, [source || null, target || null]);
    translating.use(engine, example);
    byId("save").disabled = false;
    say(notes.filter(Boolean).join("\n"));
  } finally {
    if (training === engine) setTraining();
  }
}

function open(file?: File): void {
  if (file) report(train(file, byId("source-language").value.trim(), byId("target-language").value.trim()));
}

async function save(): Promise<void> {
  if (!translating.engine) return;
  const href = URL.createObjectURL(new Blob([(await translating.engine.call("save")) as BlobPart]));
  element("a", { href, download: "model.tolmach" }).click();
  URL.revokeObjectURL(href);
}

byId("sample").addEventListener("click", () => report(train(new File([SAMPLE], "sample.tsv"), "fr", "en")));
byId("save").addEventListener("click", () => report(save()));
byId("stop").addEventListener("click", () => {
  setTraining();
  say("Stopped.");
});
byId("file").addEventListener("change", () => {
  open(byId("file").files?.[0]);
  // So that the same file can be chosen again with other languages.
  byId("file").value = "";
});
addEventListener("dragover", (event) => {
  if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
});
addEventListener("drop", (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  open(event.dataTransfer.files[0]);
});
startLesson();
