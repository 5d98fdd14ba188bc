// Connects the page to the server: translating while a person types, and teaching.

import { WordView, element, textOf } from "./words.js";

const byId = (id) => document.getElementById(id);
const [source, correction, teach] = ["source", "correction", "teach"].map(byId);

const view = new WordView({
  source: byId("source-words"),
  target: byId("translation"),
  details: byId("details"),
});

let settings;
/** The inspections that are shown, and the text of each target piece as the person has replaced it. */
let shown = [];
let draft = [];
/** Counts requests, so that a late answer does not replace a newer one. */
let latest = 0;
let timer;

const model = () => settings.models[byId("model").selectedIndex];
const draftText = () => draft.map((pieces) => pieces.join("")).join("\n");

function say(message, isError = false) {
  byId("status").textContent = message;
  byId("status").classList.toggle("error", isError);
}

/** Shows what goes wrong in `work`, instead of failing silently. */
const reporting = (work) => (...values) => work(...values).catch((error) => say(error.message, true));

async function call(path, fields, languages = model()) {
  const body = { ...fields, source: languages.source.code, target: languages.target.code, api_key: byId("key").value };
  const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(path, request).catch(() => {
    throw new Error("The server cannot be reached.");
  });
  const answer = await response.json();
  if (!response.ok) throw new Error(`Refused: ${answer.error}`);
  return answer;
}

async function translate(message = "") {
  const number = ++latest;
  const inspections = source.value.trim() ? await call("inspect", { q: source.value.split("\n") }) : [];
  if (number !== latest) return;
  shown = inspections;
  draft = shown.map((line) => line.target.map((piece) => piece.text));
  view.show(shown);
  correction.value = draftText();
  teach.disabled = shown.length === 0;
  say(message || (shown.some((line) => line.is_exact_match) ? "The model has this translation stored." : ""));
}

function translateSoon() {
  // The correction is for the old text until the new one is translated.
  teach.disabled = true;
  latest++;
  clearTimeout(timer);
  timer = setTimeout(reporting(() => translate()), settings.frontendTimeout);
}

/** Puts an alternative in the place of some target pieces, in the correction. */
function replace(line, indices, text) {
  const [first, ...others] = indices.toSorted((a, b) => a - b);
  if (correction.value === draftText()) {
    const old = draft[line][first];
    const isInitial = shown[line].target.findIndex((piece) => piece.is_word) === first && old !== old.toLowerCase();
    draft[line][first] = isInitial ? text.replace(/^./u, (letter) => letter.toUpperCase()) : text;
    for (const index of others) {
      draft[line][index] = "";
      if (draft[line][index - 1] === " ") draft[line][index - 1] = "";
    }
    correction.value = draftText();
  } else {
    // The pieces no longer match what has been typed, so it goes in at the cursor.
    correction.setRangeText(text, correction.selectionStart, correction.selectionEnd, "end");
  }
  correction.focus();
}

/** The pairs to teach: line by line if the lines match, and otherwise the whole texts. */
function correctedPairs() {
  const filled = (lines) => lines.filter((line) => line.trim());
  const sources = filled(shown.map((line) => textOf(line.source)));
  const targets = filled(correction.value.split("\n"));
  if (sources.length !== targets.length) return [{ q: sources.join("\n"), s: correction.value }];
  return sources.map((q, line) => ({ q, s: targets[line] }));
}

function listTaught(pair, languages) {
  const undo = element("button", { type: "button" }, "Undo");
  const item = element("li", {}, ...[pair.q, pair.s].map((text) => element("span", { dir: "auto" }, text)), undo);
  undo.addEventListener("click", reporting(async () => {
    await call("forget", pair, languages);
    item.remove();
    source.focus();
    await translate("Forgotten.");
  }));
  byId("taught").prepend(item);
}

async function teachCorrection() {
  if (teach.disabled) return;
  const languages = model();
  for (const pair of correctedPairs()) {
    await call("suggest", pair, languages);
    listTaught(pair, languages);
  }
  await translate("Learned. Now try a similar sentence.");
  source.select();
  source.focus();
}

function chooseModel() {
  const { source: from, target: into, learns } = model();
  source.lang = byId("source-words").lang = from.code;
  correction.lang = byId("translation").lang = into.code;
  byId("teaching").hidden = !learns;
  view.onReplace = learns ? replace : undefined;
  translateSoon();
}

async function start() {
  settings = await (await fetch("frontend/settings")).json();
  byId("model").append(...settings.models.map((own) => element("option", {}, `${own.source.name} → ${own.target.name}`)));
  byId("key-label").hidden = !settings.apiKeys;
  byId("model").addEventListener("change", chooseModel);
  byId("key").addEventListener("change", () => teach.disabled && translateSoon());
  source.addEventListener("input", translateSoon);
  teach.addEventListener("click", reporting(teachCorrection));
  correction.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) teach.click();
  });
  chooseModel();
}

reporting(start)();
