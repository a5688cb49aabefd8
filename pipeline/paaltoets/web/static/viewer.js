// The report's pages, loaded as they come into view, with a shape over every number.

const viewer = document.getElementById("viewer");
const sheets = document.getElementById("sheets");
const pageNumber = document.getElementById("page-number");
const file = document.getElementById("document"); // the value of each option is the number of sheets before that file
const near = new Set();
let related = new Set();
let zoom = 1;

export function address(path, query = {}) {
  return `${viewer.dataset.base}/${path}?${new URLSearchParams({ v: viewer.dataset.version, ...query })}`;
}

const sheetOf = (page) => sheets.querySelector(`[data-page="${Number(page)}"]`);

const sheetInView = () => Number(file.value) + Number(pageNumber.value);

function loadImage(sheet) {
  if (sheet.querySelector("img, p")) return;
  const image = Object.assign(new Image(), { alt: "" });
  image.onerror = () => image.replaceWith(Object.assign(document.createElement("p"), { textContent: sheets.dataset.failed }));
  image.src = address(`pages/${sheet.dataset.page}/image`, { report: sheet.dataset.report });
  sheet.prepend(image);
}

async function loadMarks(sheet) {
  const response = await fetch(address(`pages/${sheet.dataset.page}/marks`));
  if (!response.ok) return;
  const marks = new DOMParser().parseFromString(await response.text(), "text/html").querySelector("svg");
  const focused = sheet.contains(document.activeElement) && document.activeElement.dataset.value;
  sheet.querySelector(".marks").replaceChildren(...marks.children);
  markRelated(sheet);
  if (focused) markOf(focused)?.focus({ preventScroll: true });
}

const numbersOn = (sheet) => [...sheet.querySelectorAll("[data-value]")];
export const markOf = (id) => numbersOn(sheets).find((mark) => mark.dataset.value === id);

// The numbers of the first page, from this one on, that has any.
async function numbersFrom(page, by) {
  for (let sheet = sheetOf(page); sheet; sheet = sheetOf((page += by))) {
    if (!("numbers" in sheet.dataset)) continue;
    if (!numbersOn(sheet).length) await loadMarks(sheet);
    return numbersOn(sheet);
  }
  return [];
}

// The keyboard goes to the ringed number if its page is near, or else to the first from the page in view.
export async function enterNumbers() {
  const ring = [...sheets.querySelectorAll(".focus rect")].find((each) => near.has(each.closest(".sheet")));
  const page = Number(ring?.closest(".sheet").dataset.page ?? sheetInView());
  const numbers = await numbersFrom(page, 1);
  const first = ring && nearest(numbers, ring);
  (first ?? numbers[0] ?? (await numbersFrom(page, -1)).at(-1))?.focus();
}

function middle(shape) {
  const { x, y, width, height } = shape.getBBox();
  return { x: x + width / 2, y: y + height / 2, height };
}

function nearest(marks, to) {
  const from = middle(to);
  const distance = (mark) => Math.abs(middle(mark).x - from.x) + 4 * Math.abs(middle(mark).y - from.y);
  return marks.reduce((best, mark) => (best && distance(best) <= distance(mark) ? best : mark), undefined);
}

// To the next number in reading order, or to the nearest on a further line; and on to other pages.
export async function stepNumber(by, vertical) {
  const mark = document.activeElement;
  const sheet = mark.closest(".sheet");
  const numbers = numbersOn(sheet);
  const from = middle(mark);
  const next = vertical
    ? nearest(numbers.filter((other) => (middle(other).y - from.y) * by > from.height / 2), mark)
    : numbers[numbers.indexOf(mark) + by];
  (next ?? (await numbersFrom(Number(sheet.dataset.page) + by, by)).at(by > 0 ? 0 : -1))?.focus();
}

function markRelated(within) {
  for (const mark of within.querySelectorAll("[data-value]")) mark.classList.toggle("related", related.has(mark.dataset.value));
}

const watcher = new IntersectionObserver(
  (entries) => {
    for (const { target: sheet, isIntersecting } of entries) {
      if (!isIntersecting) {
        near.delete(sheet);
        if (!sheet.contains(document.activeElement)) sheet.querySelector(".marks").replaceChildren();
        sheet.querySelector("img:not([data-loaded]), p")?.remove();
        continue;
      }
      near.add(sheet);
      // Not for pages that only fly by.
      setTimeout(() => near.has(sheet) && (loadImage(sheet), loadMarks(sheet)), 40);
    }
  },
  { root: sheets, rootMargin: "600px" },
);
sheets.addEventListener("load", ({ target }) => (target.dataset.loaded = ""), true);
for (const sheet of sheets.querySelectorAll(".sheet")) watcher.observe(sheet);

export function reloadMarks() {
  near.forEach(loadMarks);
}

export function showPage(page) {
  const sheet = sheetOf(page);
  if (sheet) sheets.scrollTop = sheet.offsetTop - 12;
}

// Ring the places, each [page, box or null], and bring the first into view. Returns its ring.
export function show(places, relatedIds, { scroll = true } = {}) {
  for (const ring of sheets.querySelectorAll(".focus rect")) ring.remove();
  related = new Set(relatedIds);
  markRelated(sheets);
  const rings = places.map(([page, box]) => {
    if (!box || !sheetOf(page)) return null;
    const ring = document.createElementNS("http://www.w3.org/2000/svg", "rect");
    const shape = { x: box[0] - 4, y: box[1] - 3.5, width: box[2] - box[0] + 8, height: box[3] - box[1] + 7, rx: 3 };
    for (const [name, size] of Object.entries(shape)) ring.setAttribute(name, size);
    return sheetOf(page).querySelector(".focus").appendChild(ring);
  });
  if (scroll && zoom <= 1) sheets.scrollLeft = 0; // back from a wide drawing
  if (scroll && rings[0]) {
    const [ring, frame] = [rings[0].getBoundingClientRect(), sheets.getBoundingClientRect()];
    if (ring.top < frame.top + 60 || ring.bottom > frame.bottom - 60) sheets.scrollTop += ring.top - frame.top - frame.height / 3;
    if (ring.left < frame.left || ring.right > frame.right) sheets.scrollLeft += ring.left - frame.left - frame.width / 2;
  } else if (scroll && places.length) showPage(places[0][0]);
  return rings[0];
}

sheets.addEventListener("scroll", () => {
  const line = sheets.scrollTop + sheets.clientHeight / 3;
  const current = [...sheets.querySelectorAll(".sheet")].findLast((sheet) => sheet.offsetTop <= line);
  if (!current || document.activeElement === pageNumber) return;
  const option = [...file.options].findLast((each) => Number(each.value) < Number(current.dataset.page));
  option.selected = true;
  Object.assign(pageNumber, { max: option.dataset.pages, value: current.dataset.page - option.value });
  document.getElementById("page-count").textContent = `/ ${option.dataset.pages}`;
});
pageNumber.addEventListener("change", () => showPage(sheetInView()));
file.addEventListener("change", () => showPage(Number(file.value) + 1));

for (const button of viewer.querySelectorAll("[data-zoom]")) {
  button.addEventListener("click", () => {
    const middle = (sheets.scrollTop + sheets.clientHeight / 2) / sheets.scrollHeight;
    zoom = Math.min(3, Math.max(0.4, zoom * button.dataset.zoom));
    sheets.style.setProperty("--zoom", zoom);
    sheets.scrollTop = middle * sheets.scrollHeight - sheets.clientHeight / 2;
    sheets.scrollLeft = (sheets.scrollWidth - sheets.clientWidth) / 2;
  });
}

const toggle = document.getElementById("show-status");
const showStatus = () => sheets.classList.toggle("status-shown", toggle.checked);
toggle.addEventListener("change", showStatus);
showStatus();
