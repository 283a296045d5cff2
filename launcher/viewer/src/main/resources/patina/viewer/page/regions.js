// The regions that were drawn, and their table.
import { MARKS } from "./colours.js";
import { brief, control, create, element } from "./dom.js";

/** @typedef {{name: string, slice: number, mark: number, corners: import("./pane.js").Place[], holes?: import("./pane.js").Place[][]}} Region */

/** A hand's outline is thinned to so many corners. */
const MOST_CORNERS = 120;

export class Regions {
  /** @type {Region[]} Those of the position on screen. */
  all = [];
  /** @type {Region[]} */
  elsewhere = [];
  /** @type {import("./pane.js").Place[] | null} The outline that is being drawn. */
  sketch = null;
  drawn = 0;

  /** @param {() => number} slice @param {(edited: boolean) => void} changed */
  constructor(slice, changed) {
    this.slice = slice;
    this.changed = changed;
  }

  /** @param {boolean} drawing */
  setDrawing(drawing) {
    this.sketch = drawing ? [] : null;
    element("draw").ariaPressed = String(drawing);
    element("draw-help").hidden = !drawing;
  }

  stop() {
    this.setDrawing(false);
  }

  /** Keeps the outline, once it has three corners. */
  finish() {
    /** @type {import("./pane.js").Place[]} */
    const sketch = this.sketch ?? [];
    if (sketch.length < 3) return;
    const corners = sketch
      .filter((_, i) => i % Math.ceil(sketch.length / MOST_CORNERS) === 0)
      .map(({ row, column }) => ({ row: Number(row.toFixed(2)), column: Number(column.toFixed(2)) }));
    this.set([...this.all, { name: `region ${this.drawn + 1}`, slice: this.slice(), mark: this.drawn++, corners }]);
    this.stop();
  }

  /** Takes regions of any position. @param {Omit<Region, "mark">[]} loaded @param {boolean} positions whether slices are positions @param {boolean} edited */
  replace(loaded, positions, edited) {
    const regions = loaded.map((region, mark) => ({ ...region, mark }));
    this.drawn = regions.length;
    this.elsewhere = regions.filter(({ slice }) => positions && ![-1, this.slice()].includes(slice));
    this.set(
      regions.filter((region) => !this.elsewhere.includes(region)),
      edited,
    );
  }

  /** @param {Region[]} regions */
  set(regions, edited = true) {
    control("save-regions").disabled = regions.length + this.elsewhere.length === 0;
    this.all = regions;
    element("regions").hidden = control("series").disabled = control("export-table").disabled = regions.length === 0;
    element("region-rows").replaceChildren(...regions.map((region) => this.row(region)));
    this.changed(edited);
  }

  /** Returns the outlines in the slice on screen. @returns {import("./pane.js").Shape[]} */
  shapes() {
    return [
      ...this.all.filter((region) => [-1, this.slice()].includes(region.slice)),
      { corners: this.sketch ?? [], mark: this.drawn, open: true },
    ];
  }

  /** Fills in the numbers, from one line for each region. @param {import("./server.js").Line[]} lines */
  show(lines) {
    [...element("region-rows").children].forEach((row, i) => {
      const { area = null, mean = null, median = null, deviation = null } = lines[i] ?? {};
      [area, mean, median, deviation].forEach((value, column) => (row.children[column + 1].textContent = brief(value)));
    });
  }

  /** @param {Region} region */
  row(region) {
    const name = create("input", { type: "text", value: region.name, maxLength: 80, ariaLabel: "The region's name" });
    name.style.borderLeftColor = MARKS[region.mark % MARKS.length];
    name.addEventListener("change", () => {
      region.name = name.value;
      this.changed(true);
    });
    const remove = create("button", { ariaLabel: "Remove the region" }, "×");
    remove.addEventListener("click", () => {
      this.set(this.all.filter((other) => other !== region));
      element("draw").focus();
    });
    return create("tr", {}, create("td", {}, name), ...[0, 1, 2, 3].map(() => create("td")), create("td", {}, remove));
  }
}
