// What the browser keeps. The page works without it, as in a window that forbids storage.

function store(area) {
  const fallback = new Map();
  return {
    get(key) {
      try {
        return JSON.parse(window[area].getItem(`refts.${key}`)) ?? fallback.get(key) ?? {};
      } catch {
        return fallback.get(key) ?? {};
      }
    },
    set(key, value) {
      try {
        window[area].setItem(`refts.${key}`, JSON.stringify(value));
      } catch {
        fallback.set(key, value);
      }
    },
  };
}

/** Progress, which lasts. */
export const lasting = store("localStorage");
/** What is typed, which outlives a reload and a change of language, but not the tab. */
export const drafts = store("sessionStorage");
