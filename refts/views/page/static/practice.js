// One exercise: its answers, verdicts, hints and solutions.

import { drafts } from "./memory.js";
import { addressOf, record, refresh, topics } from "./progress.js";
import { clear, fill, preview } from "./server.js";

const view = document.querySelector("#exercise");
const problem = view.querySelector("#problem");
const finished = view.querySelector("#finished");
let current = null;

/** Show a variant of an exercise, a new one if none is named, or else the one that follows it. */
export async function open(exercise, variant, another = false) {
  // Coming back to an exercise finds it as it was left.
  variant ??= drafts.get("variants")[exercise];
  if (!another && current?.exercise === exercise && current.variant === variant) return false;
  current = null;
  finished.hidden = true;
  clear(problem);
  situate(exercise);
  const reply = await fill(problem, "exercise", { exercise, variant, another });
  if (!reply) return false;
  current = { exercise: reply.exercise, variant: reply.variant };
  drafts.set("variants", { ...drafts.get("variants"), [reply.exercise]: reply.variant });
  situate(reply.exercise);
  const address = addressOf(reply.exercise, reply.variant);
  if (!view.hidden) history[another ? "pushState" : "replaceState"](null, "", address);
  for (const form of problem.querySelectorAll("form")) attach(form, current, address);
  return true;
}

function situate(exercise) {
  const isOpen = (link) => link.dataset.exercise === exercise;
  const { card, links } = topics.find((topic) => topic.links.some(isOpen)) ?? topics[0];
  refresh();
  view.querySelector("h1").innerHTML = card.querySelector("b").innerHTML;
  view.querySelector(".pills").replaceChildren(...links);
  for (const link of links) link.ariaCurrent = isOpen(link) ? "page" : null;
  const next = links[links.findIndex(isOpen) + 1];
  Object.assign(view.querySelector("#next"), { hidden: !next, href: next?.href ?? "#practice" });
}

function answers() {
  const fields = [...problem.querySelectorAll("textarea")];
  return Object.fromEntries(fields.map((field) => [field.form.dataset.label, field.value]));
}

function attach(form, posed, address) {
  const { label } = form.dataset;
  const { answer, hint, solution } = form.elements;
  const place = (name) => form.querySelector(`.${name}`);
  const key = `${address}/${label}`;
  const draft = { text: "", hints: 0, checked: false, revealed: false, ...drafts.get(key) };
  const keep = (changes) => drafts.set(key, Object.assign(draft, changes));

  function settle(status) {
    form.dataset.status = status;
    const fields = [...problem.querySelectorAll("textarea")];
    finished.hidden = !fields.every((field) => field.form.dataset.status === "right");
  }

  async function check() {
    keep({ checked: true });
    clear(place("verdict"));
    const reply = await fill(place("verdict"), "check", { ...posed, label, answers: answers() });
    if (reply && form.isConnected) settle(reply.status);
    return reply?.status;
  }

  async function showHints(count) {
    if (!(await fill(place("hints"), "hints", { ...posed, label, count }))) return;
    keep({ hints: count });
    hint.querySelector(".count").textContent = `${count}/${form.dataset.hints}`;
    hint.ariaDisabled = count >= form.dataset.hints;
  }

  hint?.addEventListener("click", () => hint.ariaDisabled !== "true" && showHints(draft.hints + 1));
  if (draft.hints && hint) showHints(draft.hints);

  solution.addEventListener("click", async () => {
    const opening = solution.ariaExpanded !== "true";
    solution.ariaExpanded = opening;
    place("hints").hidden = opening;
    if (hint) hint.hidden = opening;
    if (!opening) clear(place("solution"));
    else if (await fill(place("solution"), "solution", { ...posed, label })) keep({ revealed: true });
  });

  if (!answer) return;
  answer.value = draft.text;
  answer.addEventListener("input", () => {
    keep({ text: answer.value, checked: false });
    clear(place("verdict"));
    settle("");
  });
  const typed = () => ({ ...posed, label, answers: { [label]: answer.value } });
  preview(answer, place("preview"), "preview", typed);
  form.addEventListener("submit", async () => {
    // Sending a slow answer a second time would only hold a second worker.
    if (place("verdict").ariaBusy) return;
    if ((await check()) === "right" && !draft.revealed) record(posed.exercise, label);
  });
  // After the other answers are back in their fields, since a verdict may depend on them.
  if (draft.checked) queueMicrotask(check);
}

view.querySelector("#another").addEventListener("click", async () => {
  if (!current || !(await open(current.exercise, current.variant, true))) return;
  scrollTo(0, 0);
  problem.querySelector("textarea")?.focus({ preventScroll: true });
});
