// Requests to refts. It answers with HTML in which everything typed is already escaped.

const latest = new WeakMap();

async function post(route, body) {
  try {
    const response = await fetch(`api/${route}?lang=${document.documentElement.lang}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(body),
    });
    return await response.json();
  } catch {
    return { error: new Option(document.body.dataset.offline).innerHTML };
  }
}

function show(place, reply) {
  place.innerHTML = reply.error ? `<p class="problem">${reply.error}</p>` : reply.html;
}

/** Empty a place, and drop the answer that it awaits. */
export function clear(place) {
  latest.delete(place);
  place.removeAttribute("aria-busy");
  place.replaceChildren();
}

/** Show refts's answer in a place. Returns it, or null if it failed or is out of date. */
export async function fill(place, route, body) {
  latest.set(place, body);
  place.setAttribute("aria-busy", "true");
  const reply = await post(route, body);
  if (latest.get(place) !== body) return null;
  place.removeAttribute("aria-busy");
  show(place, reply);
  return reply.error ? null : reply;
}

// Text is unreadable at most keystrokes, so the reason waits for a pause in the typing.
const PAUSE_MS = 700;

/** Keep a preview in step with a field, with one request at a time. */
export function preview(field, place, route, body) {
  let waiting = false;
  let complaint;
  async function update() {
    clearTimeout(complaint);
    if (waiting) return;
    const text = field.value;
    if (!text.trim()) return place.replaceChildren();
    waiting = true;
    const reply = await post(route, body());
    waiting = false;
    if (!reply.error) place.innerHTML = `<div>${reply.html}</div>`;
    if (field.value !== text) update();
    else if (reply.error) complaint = setTimeout(show, PAUSE_MS, place, reply);
  }
  field.addEventListener("input", update);
  update();
}
