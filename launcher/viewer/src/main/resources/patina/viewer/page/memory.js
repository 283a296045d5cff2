// What the page keeps in the browser tab, so that a reload loses nothing. All else is on the server.
import { control } from "./dom.js";
import { place } from "./server.js";

/**
 * @typedef {Record<string, string | number | boolean>} Tuning
 * @typedef {{tab?: number, values: [string, string, boolean][], tuning: Tuning, beforeCalibration: Tuning, lastJob: number,
 *   saved: Record<number, string>, unsaved: Record<number, boolean>}} Memory
 */

const KEY = location.pathname;
const [arrival] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));

/** A copy of a browser tab gets its storage too, but must not share its place on the server. @type {Memory} */
export const memory = (arrival?.type === "reload" && JSON.parse(sessionStorage.getItem(KEY) ?? "null")) || {
  values: [],
  tuning: {},
  beforeCalibration: {},
  lastJob: 0,
  saved: {},
  unsaved: {},
};

addEventListener("pagehide", () => {
  const inputs = /** @type {HTMLInputElement[]} */ ([
    ...document.querySelectorAll("input[id]:not([type=file], #position, #focus *), select[id]:not(#scans)"),
  ]);
  // A name that is half typed counts, and one that is stored already may have changed by the time of the reload.
  const values = inputs
    .filter((input) => !input.id.startsWith("name-") || input.value !== input.defaultValue)
    .map(({ id, value, checked }) => [id, value, checked]);
  sessionStorage.setItem(KEY, JSON.stringify({ ...memory, tab: place.tab, values }));
});

/** Gives the controls that are there by now the values that they had, as if the user had set them. */
export function restore() {
  memory.values = memory.values.filter(([id, value, checked]) => {
    const input = control(id);
    if (input && (input.value !== value || input.checked !== checked)) {
      Object.assign(input, { value, checked });
      if (input instanceof HTMLSelectElement && input.selectedIndex < 0) input.selectedIndex = 0;
      input.dispatchEvent(new Event("change", { bubbles: true }));
    }
    return !input;
  });
}
