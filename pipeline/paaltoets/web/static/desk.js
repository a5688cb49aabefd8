// What every screen shares: forms that keep what was typed, uploads, progress and search.

const parse = (html) => new DOMParser().parseFromString(html, "text/html");
const isTick = (field) => field.type === "checkbox" || field.type === "radio";

function isEdited(field) {
  if (!field.name || field.type === "hidden" || field.type === "file" || field.tagName === "BUTTON") return false;
  if (field.tagName === "SELECT") return field.selectedIndex !== Math.max(0, [...field.options].findIndex((o) => o.defaultSelected));
  return isTick(field) ? field.checked !== field.defaultChecked : field.value !== field.defaultValue;
}

let leaving = false;
window.addEventListener("beforeunload", (event) => {
  if (!leaving && [...document.querySelectorAll("textarea")].some(isEdited)) event.preventDefault();
});

// A draft keeps the moment at which it was begun, so that the server can tell what its writer has not seen.
function carryDraft(old, fresh, told) {
  const edits = [...old.elements].filter(isEdited);
  for (const edit of edits) {
    const namesakes = (form) => [...form.elements].filter((f) => f.name === edit.name && (!isTick(f) || f.value === edit.value));
    const twin = namesakes(fresh)[namesakes(old).indexOf(edit)];
    if (!twin) continue;
    if (isTick(twin)) twin.checked = edit.checked;
    else twin.value = edit.value;
    for (const details of fresh.closest("[data-live]").querySelectorAll("details")) details.open ||= details.contains(twin);
  }
  if (edits.length && old !== told && fresh.elements.seen) fresh.elements.seen.value = old.elements.seen.value;
}

async function refresh({ saved, told, submitter }) {
  const page = parse(await (await fetch(location.href)).text());
  for (const old of document.querySelectorAll("[data-live]")) {
    const fresh = page.getElementById(old.id);
    if (!fresh || fresh.dataset.report !== old.dataset.report) return location.reload();
    const scrolled = [...old.querySelectorAll(".scroll")].map((box) => [box.id, box.scrollTop, box.hidden]);
    old.replaceWith(fresh);
    for (const form of old.querySelectorAll("form[id]")) {
      const twin = document.getElementById(form.id);
      if (twin && form !== saved && form.querySelector("[type=file]")?.files.length) twin.replaceWith(form);
      else if (twin && form !== saved) carryDraft(form, twin, told);
    }
    for (const [id, top, hidden] of scrolled) Object.assign(document.getElementById(id), { hidden, scrollTop: top });
  }
  document.dispatchEvent(new CustomEvent("refreshed", { detail: { saved, told, submitter } }));
  watchProgress();
  fetchNotice();
}

// A general warning gives way to the particular one, which takes a while to work out.
async function fetchNotice() {
  const box = document.querySelector("[data-notice]");
  const answer = box && (await fetch(box.dataset.notice).then((r) => (r.ok ? r.json() : null)).catch(() => null));
  if (answer) Object.assign(box, { textContent: answer.notice, hidden: !answer.notice });
}
fetchNotice();

function say(form, message, kind = "error") {
  form.querySelector(".said")?.remove();
  if (!message) return;
  const notice = Object.assign(document.createElement("p"), { className: `said notice prose ${kind}`, textContent: message });
  notice.setAttribute("role", kind === "error" ? "alert" : "status");
  form.append(notice);
  form.closest("details")?.setAttribute("open", "");
  notice.scrollIntoView({ block: "nearest" });
}

// Not fetch, which cannot report the progress of an upload.
function send(form, submitter) {
  const data = new FormData(form, submitter);
  const bar = form.querySelector("progress");
  const request = new XMLHttpRequest();
  request.open("POST", form.getAttribute("action"));
  request.setRequestHeader("Accept", "application/json");
  request.responseType = "blob";
  if (bar) request.upload.onprogress = ({ loaded, total }) => Object.assign(bar, { hidden: false, max: total, value: loaded });
  return new Promise((resolve, reject) => {
    request.onload = () => resolve(request);
    request.onerror = reject;
    request.send(form.enctype === "multipart/form-data" ? data : new URLSearchParams(data));
  }).finally(() => bar && (bar.hidden = true));
}

function save(blob, disposition) {
  const name = decodeURIComponent(disposition.split("UTF-8''")[1]);
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

// True when the change was stored and the page shows it.
async function submit(form, submitter) {
  const picker = form.querySelector("[type=file]");
  const size = [...(picker?.files ?? [])].reduce((sum, file) => sum + file.size, 0);
  if (size > Number(picker?.dataset.limit)) return say(form, picker.dataset.tooLarge);
  const unsaved = form.id === "export" && document.querySelector("[data-unsaved]");
  if (unsaved && [...unsaved.form.elements].some(isEdited)) return say(form, unsaved.dataset.unsaved);
  const request = await send(form, submitter);
  const disposition = request.getResponseHeader("Content-Disposition");
  if (disposition) return save(request.response, disposition);
  const text = await request.response.text();
  const answer = request.response.type === "application/json" ? JSON.parse(text) : { error: text };
  if (answer.location) {
    leaving = true;
    return location.assign(answer.location);
  }
  if (request.status === 409) await refresh({ told: form });
  else if (!answer.error) await refresh({ saved: form, submitter });
  const shown = document.getElementById(form.id) ?? document.getElementById("bar") ?? form;
  if (answer.error) say(shown, answer.error);
  else if (submitter?.dataset.done) say(shown, submitter.dataset.done, "good");
  return !answer.error;
}

document.addEventListener("submit", async (event) => {
  const { target: form, submitter } = event;
  if (form.method !== "post" || "plain" in form.dataset) return;
  event.preventDefault();
  if (form.ariaBusy) return;
  say(form, "");
  form.ariaBusy = "true";
  submitter?.classList.add("busy");
  document.dispatchEvent(new CustomEvent("saving", { detail: { submitter } }));
  let saved = false;
  try {
    saved = await submit(form, submitter);
  } catch {
    say(form, document.body.dataset.offline);
  } finally {
    form.ariaBusy = null;
    submitter?.classList.remove("busy");
    document.dispatchEvent(new CustomEvent("settled", { detail: { submitter, saved } }));
  }
});

// Files add up, however they arrive: the report and its CPTs are seldom in one folder.
const held = new WeakMap();

function hold(picker, files) {
  const transfer = new DataTransfer();
  for (const file of new Map(files.map((file) => [file.name, file])).values()) transfer.items.add(file);
  picker.files = transfer.files;
  held.set(picker, [...transfer.files]);
  const list = picker.form.querySelector(".chosen");
  list.replaceChildren(
    ...held.get(picker).map((file) => {
      const remove = Object.assign(document.createElement("button"), { type: "button", className: "quiet", textContent: list.dataset.remove });
      remove.onclick = () => hold(picker, held.get(picker).filter((other) => other !== file));
      const item = document.createElement("li");
      item.append(file.name, remove);
      return item;
    }),
  );
}

document.addEventListener("change", ({ target }) => {
  if (target.matches(".drop input")) hold(target, [...(held.get(target) ?? []), ...target.files]);
});
for (const kind of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(kind, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dragging", kind === "dragover");
    const picker = document.querySelector(".drop input");
    if (kind === "drop" && picker) hold(picker, [...(held.get(picker) ?? []), ...event.dataTransfer.files]);
  });
}

async function watchProgress() {
  const box = document.querySelector("[data-progress]");
  while (box?.isConnected) {
    // A server that is restarting answers again in a while.
    const job = await fetch(box.dataset.progress).then((response) => response.json()).catch(() => null);
    if (job?.finished) {
      const typing = [...document.forms].some((form) => [...form.elements].some(isEdited));
      return typing ? refresh({}) : location.assign(box.dataset.then);
    }
    if (job) {
      const counted = job.total > 1;
      const bar = box.querySelector("progress");
      box.querySelector("[role=status]").textContent = counted ? `${job.stage} (${job.done}/${job.total})` : job.stage;
      if (counted) Object.assign(bar, { max: job.total, value: job.done });
      else bar.removeAttribute("value");
    }
    await new Promise((resolve) => setTimeout(resolve, 300));
  }
}
watchProgress();

document.addEventListener("input", async ({ target }) => {
  if (!target.form?.matches("[role=search]")) return;
  const asked = () => `/?${new URLSearchParams(new FormData(target.form))}`;
  const address = asked();
  const page = parse(await (await fetch(address)).text());
  if (address !== asked()) return;
  document.getElementById("found").replaceWith(page.getElementById("found"));
  history.replaceState(null, "", address);
});
