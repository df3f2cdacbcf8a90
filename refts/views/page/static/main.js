// Shows the view that the address names: #practice, #practice/EXERCISE/VARIANT, #explore, #verify.

import { open } from "./practice.js";
import { refresh } from "./progress.js";
import { explore, verify } from "./study.js";

const starters = new Map(Object.entries({ explore, verify }));
const practiceLink = document.querySelector("[data-view=practice]");

function decoded(part) {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

function route(event) {
  const [asked, exercise, variant] = location.hash.slice(1).split("/").map(decoded);
  const view = starters.has(asked) ? asked : "practice";
  const id = view !== "practice" ? view : exercise ? "exercise" : "topics";
  // From another view, Practice leads back to where the student was.
  const left = event ? new URL(event.oldURL).hash : "";
  if (view === "practice") practiceLink.hash = "practice";
  else if (left.startsWith("#practice")) practiceLink.hash = left;

  for (const section of document.querySelectorAll("main > section")) section.hidden = section.id !== id;
  for (const link of document.querySelectorAll("[data-view]")) {
    link.ariaCurrent = link.dataset.view === view ? "page" : null;
    if (link.ariaCurrent) document.title = `${link.textContent} · refts`;
  }
  document.querySelector("#notation").open = id !== "explore" && matchMedia("(width > 56rem)").matches;
  if (id === "topics") refresh();
  else if (id === "exercise") open(exercise, variant);
  else starters.get(view)();
  if (event) document.querySelector(`#${id} h1`).focus({ preventScroll: true });
  scrollTo(0, 0);
}

addEventListener("hashchange", route);
addEventListener("submit", (event) => event.preventDefault());
addEventListener("keydown", (event) => {
  const sends = event.key === "Enter" && !event.shiftKey && !event.isComposing;
  if (!sends || !event.target.matches("textarea")) return;
  event.preventDefault();
  event.target.form.requestSubmit();
});
document.querySelector("#language").addEventListener("click", ({ target }) => {
  target.hash = location.hash;
});
route();
