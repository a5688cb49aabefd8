// The review screen: from finding to finding, deciding, and looking into a number.

import { address, enterNumbers, markOf, reloadMarks, show, showPage, stepNumber } from "./viewer.js";

const byId = (id) => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const inspector = byId("inspector");
const state = { tab: "findings", finding: null, value: null, check: byId("panel").dataset.check };

const findingNamed = (id) => all("[data-finding]").find((finding) => finding.dataset.finding === id);
const currentPoint = () => document.querySelector(".point.selected");
const placesOf = (element) => [JSON.parse(element.dataset.places), JSON.parse(element.dataset.related)];

function openTab(name) {
  state.tab = name;
  for (const tab of all("[data-tab]")) {
    tab.ariaSelected = String(tab.dataset.tab === name);
    byId(tab.dataset.tab).hidden = tab.dataset.tab !== name;
  }
}

function select(finding, { follow = true } = {}) {
  if (!finding) return;
  const point = finding.closest(".point");
  state.finding = finding.dataset.finding;
  for (const other of all(".point")) {
    other.classList.toggle("selected", other === point);
    other.firstElementChild.ariaExpanded = String(other === point);
  }
  for (const other of all("[data-finding]", point)) other.hidden = other !== finding;
  for (const place of all("[data-place]", point)) place.classList.toggle("selected", place.dataset.place === state.finding);
  if (!follow) return;
  openTab("findings");
  closeInspector();
  point.scrollIntoView({ block: "nearest" });
  point.firstElementChild.scrollIntoView({ block: "nearest" });
  point.firstElementChild.focus({ preventScroll: true });
  point.querySelector("li.selected")?.scrollIntoView({ block: "nearest" });
  history.replaceState(null, "", `#${new URLSearchParams({ finding: state.finding })}`);
  show(...placesOf(finding));
}

const selectPoint = (point) => select(point?.querySelector("[data-finding]"));

function step(items, current, by) {
  return items[Math.max(0, Math.min(items.length - 1, items.indexOf(current) + by))];
}

function nextOpen() {
  const points = all(".point");
  const at = points.indexOf(currentPoint());
  return [...points.slice(Math.max(at, 0)), ...points].find((point) => point.classList.contains("open"));
}

function closeInspector() {
  inspector.hidden = true;
  state.value = null;
}

// On the side away from the number, so that it never hides it.
function openInspector(ring) {
  const frame = byId("viewer").getBoundingClientRect();
  inspector.classList.toggle("left", Boolean(ring) && ring.getBoundingClientRect().x > frame.x + frame.width / 2);
  inspector.hidden = false;
}

// False when there is nothing to show, or another number was chosen meanwhile.
async function fillInspector(query) {
  state.value = query.id;
  const response = await fetch(address("value", query));
  const part = new DOMParser().parseFromString(await response.text(), "text/html").querySelector("[data-inspected]");
  if (state.value !== query.id) return false;
  if (part) byId("inspected").replaceChildren(part);
  else closeInspector();
  return part;
}

async function inspect(id, { scroll = true } = {}) {
  const part = await fillInspector({ id });
  if (part) openInspector(show(...placesOf(part), { scroll }));
}

async function inspectOther(mark) {
  const { x, y, width, height } = mark.getBBox();
  const place = [mark.closest(".sheet").dataset.page, [x + 1, y + 1, x + width - 1, y + height - 1]];
  if (await fillInspector({ id: mark.dataset.spot, text: mark.dataset.text })) openInspector(show([place], [], { scroll: false }));
}

function follow(hash) {
  const target = new URLSearchParams(hash.slice(1));
  if (target.has("finding")) select(findingNamed(target.get("finding")));
  if (target.has("value")) inspect(target.get("value"));
  if (target.has("page")) showPage(target.get("page"));
  if (all("[data-tab]").some((tab) => tab.dataset.tab === target.get("tab"))) openTab(target.get("tab"));
}

// Dismissing needs a reason: ask for it, and let Enter finish.
function askReason(point) {
  point.querySelector("[name=reason]").focus();
  point.querySelector("[value=dismissed]").classList.add("armed");
}

document.addEventListener("click", (event) => {
  const hit = (selector) => event.target.closest(selector);
  if (hit("[data-tab]")) openTab(hit("[data-tab]").dataset.tab);
  else if (hit(".summary")) selectPoint(hit(".point"));
  else if (hit("[data-place] button")) select(findingNamed(hit("[data-place]").dataset.place));
  else if (hit("[data-value]")) inspect(hit("[data-value]").dataset.value, { scroll: false });
  else if (hit(".mark")) inspectOther(hit(".mark"));
  else if (hit(".close") || hit(".sheet")) closeInspector();
  else if (hit("#add-remark > summary")) byId("new-remark").elements.page.value ||= byId("document").selectedIndex ? "" : byId("page-number").value;
  else if (hit("[value=dismissed]") && !hit("form").elements.reason.value.trim()) askReason(hit(".point"));
  else if (hit("main a[href*='#']") && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    follow(hit("a").hash);
  }
});

inspector.addEventListener("click", ({ target }) => {
  if (target.matches("summary")) setTimeout(() => target.parentElement.scrollIntoView({ block: "nearest" }));
});

// Does what the key means at this moment; false when it means nothing here.
function press({ key, shiftKey, repeat }) {
  const target = document.activeElement;
  const point = currentPoint();
  if (key === "Escape") {
    const mark = inspector.contains(target) && markOf(state.value);
    closeInspector();
    point?.querySelector(".armed")?.classList.remove("armed");
    (mark || point?.firstElementChild)?.focus();
    return true;
  }
  if (key === "Enter" && target.name === "reason" && !shiftKey && point.querySelector(".armed")) {
    point.querySelector(".armed").click();
    return true;
  }
  if (target.matches("textarea, select, input:not([type=checkbox])")) return false;
  const action = { ...findingKeys(point, repeat), ...numberKeys(target) }[key.toLowerCase()];
  action?.();
  return Boolean(action);
}

function findingKeys(point, repeat) {
  const move = (by) => selectPoint(step(all(".point"), point, by));
  const shift = (by) => point && select(step(all("[data-finding]", point), findingNamed(state.finding), by));
  // A key that is held down, or pressed while the finding is out of sight, decides nothing.
  const deciding = !repeat && state.tab === "findings" && point?.querySelector("[value=confirmed]");
  const [confirm, dismiss] = document.documentElement.lang === "nl" ? "ba" : "cd";
  return {
    arrowdown: () => move(1),
    j: () => move(1),
    arrowup: () => move(-1),
    k: () => move(-1),
    arrowright: () => shift(1),
    arrowleft: () => shift(-1),
    [confirm]: () => deciding && deciding.click(),
    [dismiss]: () => deciding && askReason(point),
    n: enterNumbers,
  };
}

function numberKeys(target) {
  if (!target.matches("[data-value]")) return target.id === "sheets" ? { enter: enterNumbers } : {};
  const open = () => inspect(target.dataset.value, { scroll: false }).then(() => inspector.focus());
  return {
    arrowright: () => stepNumber(1, false),
    arrowleft: () => stepNumber(-1, false),
    arrowdown: () => stepNumber(1, true),
    arrowup: () => stepNumber(-1, true),
    enter: open,
    " ": open,
  };
}

// Keys that are pressed while a decision is being saved wait for it, so that each acts on the finding that it would
// have met at a slower pace. When saving fails they are dropped: they were meant for what did not follow.
const ahead = { saving: false, keys: [] };

function replay() {
  while (!ahead.saving && ahead.keys.length) {
    const event = ahead.keys.shift();
    const field = document.activeElement;
    if (press(event) || !field.matches("textarea")) continue;
    if (event.key === "Backspace") field.value = field.value.slice(0, -1);
    else if (event.key !== "Enter" && [...event.key].length > 1) continue;
    else field.setRangeText(event.key === "Enter" ? "\n" : event.key, field.selectionStart, field.selectionEnd, "end");
  }
}

document.addEventListener("keydown", (event) => {
  if (event.metaKey || ((event.ctrlKey || event.altKey) && !event.getModifierState("AltGraph"))) return;
  if (ahead.saving && !/^(F\d+|Tab)$/.test(event.key)) ahead.keys.push(event);
  else if (!press(event)) return;
  event.preventDefault();
});
document.addEventListener("pointerdown", () => (ahead.keys = []));
document.addEventListener("saving", ({ detail }) => (ahead.saving ||= detail.submitter?.name === "ruling"));
document.addEventListener("settled", ({ detail }) => {
  if (detail.submitter?.name !== "ruling") return;
  ahead.saving = false;
  if (!detail.saved) ahead.keys = [];
  replay();
});

document.addEventListener("refreshed", ({ detail: { saved, told, submitter } }) => {
  openTab(state.tab);
  const finding = findingNamed(state.finding);
  select(finding, { follow: false });
  if (state.check !== byId("panel").dataset.check || submitter?.name === "ruling") reloadMarks();
  state.check = byId("panel").dataset.check;
  if (saved && submitter?.name === "ruling") {
    const next = submitter.value === "open" ? null : nextOpen();
    if (next) selectPoint(next);
    else select(finding);
    if (!next) document.querySelector(".onward")?.scrollIntoView({ block: "nearest" });
  } else if (saved?.id === "new-remark") selectPoint(all(".point").at(-1));
  else if (inspector.contains(told ?? null)) told.elements.seen.value = byId("panel").dataset.seen;
  else if (state.value) inspect(state.value, { scroll: false });
});

openTab("findings");
const asked = location.hash;
select((nextOpen() ?? document).querySelector("[data-finding]"));
follow(asked);
window.addEventListener("hashchange", () => follow(location.hash));
