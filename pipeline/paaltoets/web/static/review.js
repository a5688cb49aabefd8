// The review screen: from finding to finding, deciding, and looking into a number.

import { address, reloadMarks, show, showPage } from "./viewer.js";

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

async function inspect(id, { scroll = true } = {}) {
  state.value = id;
  const response = await fetch(address("value", { id }));
  const part = new DOMParser().parseFromString(await response.text(), "text/html").querySelector("[data-inspected]");
  if (state.value !== id) return;
  if (!part) return closeInspector();
  byId("inspected").replaceChildren(part);
  openInspector(show(...placesOf(part), { scroll }));
}

function inspectOther(mark) {
  state.value = null;
  const part = byId("other-number").content.cloneNode(true);
  part.querySelector("h2").textContent = mark.dataset.text;
  byId("inspected").replaceChildren(part);
  const { x, y, width, height } = mark.getBBox();
  openInspector(show([[mark.closest(".sheet").dataset.page, [x + 1, y + 1, x + width - 1, y + height - 1]]], [], { scroll: false }));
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
  else if (hit("#add-remark > summary")) byId("new-remark").elements.page.value ||= byId("page-number").value;
  else if (hit("[value=dismissed]") && !hit("form").elements.reason.value.trim()) askReason(hit(".point"));
  else if (hit("main a[href*='#']") && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    follow(hit("a").hash);
  }
});

document.addEventListener("keydown", (event) => {
  const { target, key } = event;
  const point = currentPoint();
  if (key === "Escape") {
    closeInspector();
    point?.querySelector(".armed")?.classList.remove("armed");
    return point?.firstElementChild.focus();
  }
  if (key === "Enter" && target.name === "reason" && !event.shiftKey && point.querySelector(".armed")) {
    event.preventDefault();
    return point.querySelector(".armed").click();
  }
  if (target.matches("textarea, select, input:not([type=checkbox])") || event.ctrlKey || event.metaKey || event.altKey) return;
  const move = (by) => selectPoint(step(all(".point"), point, by));
  const shift = (by) => point && select(step(all("[data-finding]", point), findingNamed(state.finding), by));
  // A key that is held down, or pressed while the finding is out of sight, decides nothing.
  const deciding = !event.repeat && state.tab === "findings" && point?.querySelector("[value=confirmed]");
  const [confirm, dismiss] = document.documentElement.lang === "nl" ? "ba" : "cd";
  const action = {
    arrowdown: () => move(1),
    j: () => move(1),
    arrowup: () => move(-1),
    k: () => move(-1),
    arrowright: () => shift(1),
    arrowleft: () => shift(-1),
    [confirm]: () => deciding && deciding.click(),
    [dismiss]: () => deciding && askReason(point),
  }[key.toLowerCase()];
  if (!action) return;
  event.preventDefault();
  action();
});

document.addEventListener("refreshed", ({ detail: { saved, told, submitter } }) => {
  openTab(state.tab);
  const finding = findingNamed(state.finding);
  select(finding, { follow: false });
  if (state.check !== byId("panel").dataset.check) reloadMarks();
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
