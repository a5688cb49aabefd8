// The page is complete without this script; it only makes the workings easier to reach.
const panel = document.getElementById("working");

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

function reveal() {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  for (let fold = target?.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  if (target?.matches(".n")) show(target);
}

document.addEventListener("focusin", (event) => event.target.matches(".n") && show(event.target));
document.addEventListener("click", (event) => event.target.closest("#working") || show(event.target.closest(".n")));
document.addEventListener("keydown", (event) => event.key === "Escape" && show(null));
addEventListener("hashchange", reveal);
reveal();

let unfolded = [];
addEventListener("beforeprint", () => {
  unfolded = [...document.querySelectorAll("details:not([open], .repeat)")];
  for (const fold of unfolded) fold.open = true;
});
addEventListener("afterprint", () => {
  for (const fold of unfolded) fold.open = false;
});
