// The questions answered so far, by exercise, and how the topics show them.

import { lasting } from "./memory.js";

export const topics = [...document.querySelectorAll(".topics li")].map((item) => ({
  card: item.querySelector(".topic"),
  links: [...item.querySelector("template").content.children].map((link) => document.adoptNode(link)),
}));

export const addressOf = (...parts) => `#practice/${parts.map(encodeURIComponent).join("/")}`;

const labelsOf = (exercise) => [lasting.get("progress")[exercise] ?? []].flat();
const total = (link) => Number(link.dataset.questions);
const answered = (link) => Math.min(labelsOf(link.dataset.exercise).length, total(link));
const sum = (links, count) => links.reduce((so, link) => so + count(link), 0);

export function record(exercise, label) {
  const labels = [...new Set([...labelsOf(exercise), label])];
  lasting.set("progress", { ...lasting.get("progress"), [exercise]: labels });
  refresh();
}

/** Show the progress, and lead each topic to its first exercise that is left to do. */
export function refresh() {
  for (const { card, links } of topics) {
    for (const link of links) {
      link.href = addressOf(link.dataset.exercise);
      link.querySelector(".tick").hidden = !total(link) || answered(link) < total(link);
    }
    const [value, max] = [sum(links, answered), sum(links, total)];
    Object.assign(card.querySelector("progress"), { max: max || 1, value });
    card.querySelector(".count").textContent = `${value}/${max}`;
    const left = links.find((link) => answered(link) < total(link)) ?? links[0];
    card.href = addressOf(left.dataset.exercise);
  }
}

document.querySelector("#forget").addEventListener("click", ({ target }) => {
  if (!confirm(target.dataset.confirm)) return;
  lasting.set("progress", {});
  refresh();
});
