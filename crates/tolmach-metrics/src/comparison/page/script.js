"use strict";
// Filters and orders the sentences. Without it, the page shows them all in the files' order.
const controls = document.getElementById("controls");
const list = document.getElementById("rows");
const focus = document.head.appendChild(document.createElement("style"));
const rows = Array.from(list.children, (element) => ({
  element,
  text: Array.from(element.querySelectorAll("p"), (p) => p.textContent).join("\n").toLowerCase(),
  systems: Array.from(element.querySelectorAll("[data-system]"), (cell) => ({
    differs: !cell.classList.contains("same"),
    gain: Number(cell.querySelector("data")?.value ?? 0),
  })),
}));
let shownOrder = rows;

function update() {
  const { system, order, find, differing, count } = controls.elements;
  const chosen = (row) => (system.value === "" ? row.systems : [row.systems[system.value]]);
  focus.textContent = system.value === "" ? "" : `
    [data-system]:not([data-system="${system.value}"]) { display: none; }
    #rows del:not([data-by~="${system.value}"]) { background: none; }`;

  const sought = find.value.normalize().toLowerCase();
  for (const row of rows) {
    const isWanted = !differing.checked || chosen(row).some((one) => one.differs);
    row.element.hidden = !(isWanted && row.text.includes(sought));
    row.rank = Math.min(...chosen(row).map((one) => one.gain * order.value));
  }
  const ordered = rows.slice().sort((one, other) => one.rank - other.rank);
  if (ordered.some((row, place) => row !== shownOrder[place])) {
    list.replaceChildren();
    ordered.forEach((row) => list.append(row.element));
    shownOrder = ordered;
  }
  count.value = `${rows.filter((row) => !row.element.hidden).length.toLocaleString("en")} shown`;
}

controls.hidden = false;
controls.addEventListener("input", update);
controls.addEventListener("submit", (event) => event.preventDefault());
addEventListener("pageshow", update);
