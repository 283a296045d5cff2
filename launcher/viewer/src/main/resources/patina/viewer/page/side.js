// One half of the workspace: a result or the traces, in one pane or in four for a volume.
import { create, element } from "./dom.js";
import { Pane } from "./pane.js";
import { imagePainter, requestFor, tracesPainter } from "./scenes.js";
import { facts, state } from "./state.js";

/**
 * @typedef {import("./server.js").Made} Made
 * @typedef {import("./scenes.js").View & {pane: Pane, key: string, painter: import("./scenes.js").Painter | null}} View
 */

export const LIVE = "live";
export const TRACES = "traces";
export const NOTHING = "nothing";

export class Side {
  caption = create("p", { className: "caption" });
  readout = create("div", { className: "readout", role: "status" });
  /** The result that is on screen, if one is. @type {Made | null} */
  made = null;

  /** @param {string} name */
  constructor(name) {
    this.section = element(name);
    this.source = create("select", { id: `${name}-source`, ariaLabel: "What this pane shows" });
    /** @type {View[]} */
    this.views = [0, 0, 1, 2].map((axis, i) => ({
      axis,
      coloured: i === 1,
      pane: new Pane(this.readout),
      key: "",
      painter: null,
    }));
    /** The view that exports go by. */
    this.chosen = this.views[0];
    this.grid = create("div", { className: "views" }, ...this.views.map(({ pane }) => pane.canvas));
    this.section.append(this.source, this.caption, this.grid, this.readout);
  }

  /** Brings its pictures up to date. If that fails, it shows none. @param {Made | null} live @param {import("./toolbar.js").Shown} shown */
  async fetch(live, shown) {
    const source = this.source.value;
    const made = source === LIVE ? live : (state.results.find(({ id }) => `${id}` === source) ?? null);
    const message = made ? obstacle(made, shown) : source === LIVE ? "There is no image for these settings." : "";
    const count = message || source === NOTHING ? 0 : made?.axes.length === 3 ? 4 : 1;
    try {
      const fetched = await Promise.all(this.views.slice(0, count).map((view) => painterFor(view, made, shown)));
      this.show(made, message, fetched);
    } catch (error) {
      this.show(null, "", []);
      throw error;
    }
  }

  /** The pictures and their label change in one step. @param {Made | null} made @param {string} message @param {Pick<View, "key" | "painter">[]} fetched */
  show(made, message, fetched) {
    this.made = fetched.length ? made : null;
    this.caption.textContent = this.caption.title = made?.label ?? "";
    this.section.classList.toggle("empty", this.source.value === NOTHING);
    this.grid.classList.toggle("four", fetched.length > 1);
    this.views.forEach((view, i) => {
      Object.assign(view, fetched[i] ?? { key: "", painter: null });
      view.pane.message = message;
      view.pane.canvas.hidden = i >= Math.max(1, fetched.length);
    });
    if (fetched.length < 2) this.chosen = this.views[0];
  }
}

/** @param {View} view @param {Made | null} made @param {import("./toolbar.js").Shown} shown */
async function painterFor(view, made, shown) {
  const key = JSON.stringify(
    made ? [requestFor(made, shown, view), shown.quantity] : [state.index, state.scan, shown.frame, shown.wavelength],
  );
  if (key === view.key) return { key, painter: view.painter };
  return { key, painter: await (made ? imagePainter(made, shown, view) : tracesPainter(shown)) };
}

/** Says why a result has no image for the controls, or gives an empty text. @param {Made} made @param {import("./toolbar.js").Shown} shown */
function obstacle({ position, frame, wavelengths, objection, axes }, shown) {
  if (axes.length !== facts().axes.length) return "This result is of another kind of sensor.";
  if (position !== facts().position) return `This result is of the position at ${facts().positions[position]} mm.`;
  if (frame !== shown.frame) return `This result is of frame ${frame}.`;
  if (shown.quantity && objection) return `This result cannot be unmixed: ${objection}.`;
  const lacking = shown.quantity ? wavelengths.length < facts().images.length : !wavelengths.includes(shown.wavelength);
  return lacking ? "Run this solver for all wavelengths." : "";
}
