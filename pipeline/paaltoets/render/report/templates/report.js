// A short report is complete without this script, which then only makes the workings easier to reach.
const panel = document.getElementById("working");

// The packed parts of a long report. All are inflated to text at the start, since printing cannot wait for that;
// only those that are asked for become elements, which is what takes time and memory.
const packed = new Map();
const inflated = (async () => {
  for (const holder of document.querySelectorAll("[data-packed]")) {
    const text = atob(holder.dataset.packed);
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
    const stream = new Response(bytes).body.pipeThrough(new DecompressionStream("deflate"));
    packed.set(holder, await new Response(stream).text());
  }
})();

function unpack(holder) {
  if (!packed.has(holder)) return;
  holder.outerHTML = packed.get(holder);
  packed.delete(holder);
}

function show(number) {
  for (const marked of document.querySelectorAll(".chosen, .operand")) marked.classList.remove("chosen", "operand");
  panel.hidden = !number;
  if (!number) return;
  number.classList.add("chosen");
  for (const id of (number.dataset.from || "").split("|")) document.getElementById("v-" + id)?.classList.add("operand");
  panel.replaceChildren(...number.title.split("\n").map((line) => {
    const paragraph = document.createElement("p");
    paragraph.textContent = line;
    return paragraph;
  }));
}

async function reveal() {
  const id = decodeURIComponent(location.hash.slice(1));
  const isPacked = id && !document.getElementById(id);
  if (isPacked) {
    await inflated;
    for (const [holder, html] of packed) if (html.includes(` id="${id}"`)) unpack(holder);
  }
  const target = document.getElementById(id);
  for (let fold = target?.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  if (isPacked) target?.scrollIntoView();
  if (target?.matches(".n")) show(target);
}

document.addEventListener("focusin", (event) => event.target.matches(".n") && show(event.target));
document.addEventListener("click", (event) => event.target.closest("#working") || show(event.target.closest(".n")));
document.addEventListener("keydown", (event) => event.key === "Escape" && show(null));
document.addEventListener("toggle", async ({ target }) => {
  await inflated;
  if (target.open) unpack(target.querySelector(":scope > [data-packed]"));
}, true);
document.getElementById("unfold")?.addEventListener("click", () => {
  for (const fold of document.querySelectorAll("#numbers .fold")) fold.open = true;
});
addEventListener("hashchange", reveal);
reveal();

let unfolded = [];
addEventListener("beforeprint", () => {
  for (const holder of packed.keys()) unpack(holder);
  unfolded = [...document.querySelectorAll("details:not([open], .repeat)")];
  for (const fold of unfolded) fold.open = true;
});
addEventListener("afterprint", () => {
  for (const fold of unfolded) fold.open = false;
});
