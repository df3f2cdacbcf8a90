// Explore and Verify, which share the fields of a model.

import { drafts } from "./memory.js";
import { clear, fill, preview } from "./server.js";

const ROOM_FOR_RESULT = 240;

const place = (id) => document.getElementById(id);
const valuesOf = (form) => Object.fromEntries(new FormData(form));

function put(form, values) {
  form.querySelector("details").open = false;
  for (const field of form.querySelectorAll("textarea")) {
    field.value = values[field.name] ?? "";
    if (field.value) field.closest("details")?.setAttribute("open", "");
    field.dispatchEvent(new Event("input", { bubbles: true }));
  }
}

/** Set a form up when its view is first shown, and send what it holds. */
function starter(form, send) {
  let started = false;
  let sending = null;
  return () => {
    if (started) return;
    started = true;
    const draft = drafts.get(form.name);
    if (Object.keys(draft).length) put(form, draft);
    form.addEventListener("input", () => {
      drafts.set(form.name, valuesOf(form));
      form.toggleAttribute("data-edited", true);
    });
    for (const shown of form.querySelectorAll(".preview")) {
      const name = shown.dataset.of;
      preview(form.elements[name], shown, `preview_${name}`, () => valuesOf(form));
    }
    for (const button of form.querySelectorAll("[data-example]")) {
      button.addEventListener("click", () => {
        put(form, JSON.parse(button.dataset.example));
        form.requestSubmit();
      });
    }
    async function submit() {
      form.toggleAttribute("data-edited", false);
      // Sending a slow input a second time would only hold a second worker.
      const sent = JSON.stringify(valuesOf(form));
      if (sent === sending) return;
      sending = sent;
      await send(valuesOf(form));
      if (sent === sending) sending = null;
    }
    form.addEventListener("submit", () => {
      // On a phone, the result would otherwise come out of sight.
      const room = innerHeight - form.getBoundingClientRect().bottom;
      submit();
      if (room < ROOM_FOR_RESULT) scrollBy({ top: ROOM_FOR_RESULT - room, behavior: "smooth" });
    });
    submit();
  };
}

let explored = null;

async function exploreModel(values) {
  const findings = document.querySelector(".findings");
  explored = values;
  findings.hidden = true;
  for (const id of ["outline", "plots", "derivations", "asked"]) clear(place(id));
  const outline = await fill(place("outline"), "model", values);
  if (!outline) return;
  findings.hidden = false;
  place("quantities").innerHTML = outline.quantities;
  fill(place("plots"), "plots", values);
  // One at a time, each under its own time limit, so that a slow one costs only itself.
  for (const ask of outline.asks) {
    if (explored !== values) return;
    const slot = place("derivations").appendChild(document.createElement("div"));
    await fill(slot, "derive", { ...values, ask, listed: true });
  }
}

document.forms.ask.addEventListener("submit", ({ target }) => {
  clear(place("asked"));
  fill(place("asked"), "derive", { ...explored, ...valuesOf(target) });
});

place("quantities").addEventListener("click", ({ target }) => {
  const chosen = target.closest("button");
  if (!chosen) return;
  const { ask } = document.forms.ask.elements;
  ask.value = chosen.value;
  ask.focus();
  ask.form.requestSubmit();
});

export const explore = starter(document.forms.explore, exploreModel);
export const verify = starter(document.forms.verify, (values) => {
  clear(place("judged"));
  return fill(place("judged"), "verify", values);
});
