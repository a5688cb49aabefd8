"use strict";
const table = document.getElementById("files");
const form = document.getElementById("filters");
const more = document.getElementById("more");
const count = document.getElementById("count");
const language = document.documentElement.lang;
const byRisk = [...table.tBodies[0].rows, ...document.getElementById("rest").content.children];
const collator = new Intl.Collator(language, { numeric: true, sensitivity: "base" });
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const searchable = new Map();
let sorted = byRisk;
let limit = Number(more.dataset.rows);

function textOf(row) {
  if (!searchable.has(row)) searchable.set(row, plain(row.cells[1].textContent));
  return searchable.get(row);
}

// Only the rows that are shown are in the page, so thousands of files cost no layout.
function show() {
  const chosen = [...form.querySelectorAll("select")].filter((select) => select.value).map(({ name, value }) => [name, value]);
  const words = plain(form.elements.text.value).replaceAll("\\", "/").split(/\s+/).filter(Boolean);
  const matching = sorted.filter(
    (row) =>
      chosen.every(([name, value]) => row.dataset[name].split("\t").includes(value)) &&
      words.every((word) => textOf(row).includes(word)),
  );
  const rows = document.createDocumentFragment();
  for (const row of matching.slice(0, limit)) rows.append(row);
  table.tBodies[0].replaceChildren(rows);
  count.value = count.dataset.words
    .replace("{shown}", Math.min(limit, matching.length).toLocaleString(language))
    .replace("{total}", matching.length.toLocaleString(language));
  more.hidden = matching.length <= limit;
  for (const tile of document.querySelectorAll(".tile")) {
    tile.setAttribute("aria-pressed", tile.value === form.elements.verdict.value);
  }
}

function showAnew() {
  limit = Number(more.dataset.rows);
  show();
}

// Amounts start with the largest; an empty cell comes last either way.
function sortBy(heading) {
  const numeric = heading.classList.contains("num");
  const before = heading.getAttribute("aria-sort");
  const descending = before ? before === "ascending" : numeric && !heading.classList.contains("rank");
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", descending ? "descending" : "ascending");
  const compare = numeric ? (a, b) => a - b : collator.compare;
  const column = heading.cellIndex;
  sorted = byRisk
    .map((row) => [row.cells[column].dataset.key ?? row.cells[column].textContent, row])
    .sort(([a], [b]) => (a === "") - (b === "") || (descending ? compare(b, a) : compare(a, b)))
    .map(([, row]) => row);
  showAnew();
}

table.tHead.rows[0].cells[0].setAttribute("aria-sort", "ascending");
for (const heading of table.tHead.rows[0].cells) heading.addEventListener("click", () => sortBy(heading));
form.addEventListener("input", showAnew);
form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("reset", () => setTimeout(showAnew));
more.addEventListener("click", () => {
  limit *= 4;
  show();
});

for (const button of document.querySelectorAll("[data-set]")) {
  button.addEventListener("click", () => {
    const pressed = button.getAttribute("aria-pressed") === "true";
    for (const field of form.querySelectorAll("input, select")) field.value = "";
    form.elements[button.dataset.set].value = pressed ? "" : button.value;
    showAnew();
    if (!button.classList.contains("tile")) document.getElementById("reports").scrollIntoView();
  });
}

for (const long of document.querySelectorAll("table.short")) {
  const rows = [...long.tBodies[0].rows];
  const rest = rows.slice(Number(long.dataset.rows));
  if (rest.length < 4) continue;
  const button = Object.assign(document.createElement("button"), { type: "button", className: "all" });
  button.textContent = long.dataset.words.replace("{total}", rows.length.toLocaleString(language));
  for (const row of rest) row.hidden = true;
  button.addEventListener("click", () => {
    for (const row of rest) row.hidden = false;
    button.remove();
  });
  long.after(button);
}

show();
