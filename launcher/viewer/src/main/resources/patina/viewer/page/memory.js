// What the page keeps in the browser tab, so that a reload loses nothing.
import { control } from "./dom.js";
import { ownTab } from "./server.js";

/**
 * @typedef {{tab?: number, regions: Record<number, string>, values: [string, string, boolean][],
 *   results: [string, import("./server.js").Made][], sources: string[], runs: number}} Memory
 */

const KEY = location.pathname;
const [arrival] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));

/** A copy of a browser tab gets its storage too, but must not share its place on the server. @type {Memory} */
export const memory = (arrival?.type === "reload" && JSON.parse(sessionStorage.getItem(KEY) ?? "null")) || {
  regions: {},
  values: [],
  results: [],
  sources: [],
  runs: 0,
};

/** @param {import("./workspace.js").Workspace | null} work */
export function remember(work) {
  const inputs = /** @type {HTMLInputElement[]} */ ([
    ...document.querySelectorAll("input[id]:not([type=file]), select[id]"),
  ]);
  sessionStorage.setItem(
    KEY,
    JSON.stringify({
      ...memory,
      tab: ownTab(),
      values: inputs
        .filter(({ id }) => !["scans", "position"].includes(id))
        .map(({ id, value, checked }) => [id, value, checked]),
      results: [...(work?.results ?? [])],
      sources: work?.panes.map((pane) => pane.source.value) ?? [],
    }),
  );
}

/** @param {import("./workspace.js").Workspace} work */
export function restore(work) {
  for (const [id, value, checked] of memory.values.filter(([id]) => control(id) || id.startsWith("option-"))) {
    Object.assign(control(id) ?? {}, { value, checked });
    // The solver's choice builds the options that follow it.
    if (id === "solver") control(id).dispatchEvent(new Event("change"));
  }
  work.results = new Map(memory.results);
  work.offer(memory.sources);
}
