// The scan's regions and their table. The server holds them, and the page asks it for each edit.
import { MARKS } from "./colours.js";
import { brief, control, create, element, save } from "./dom.js";
import { guarded, on, report } from "./errors.js";
import { memory } from "./memory.js";
import { ask, upload } from "./server.js";
import { facts, state, stem } from "./state.js";
import { isVolume, nearest, quantityName, quantityTitle, shown } from "./toolbar.js";

/**
 * @typedef {import("./server.js").Region} Region
 * @typedef {import("./server.js").Made} Made
 */

/** A hand's outline is thinned to so many corners. */
const MOST_CORNERS = 120;
/** A region lies at a stage's position if it is within so many mm. */
const SCATTER = 0.05;

export class Regions {
  /** @type {import("./server.js").Listing} */
  listing = { regions: [], version: "", stored: true, problem: "", undoable: false, rows: [] };
  /** The outline that is being drawn. @type {import("./server.js").Point[] | null} */
  sketch = null;
  /** Edits take turns, so that they keep their order. */
  queue = Promise.resolve();

  /** @param {() => Made | null} current @param {() => Promise<void>} update */
  constructor(current, update) {
    this.current = current;
    this.update = update;
    on("undo", "click", "edit", () => this.edit("undo", {}));
    on("save-regions", "click", "export", () => this.download());
    on("load-regions", "click", "load", () => element("regions-file").click());
    on("regions-file", "change", "load", async () => {
      const file = await upload(control("regions-file"));
      if (file) await this.edit("load-regions", file);
    });
    addEventListener("beforeunload", (event) => {
      if (Object.values(memory.unsaved).includes(true)) event.preventDefault();
    });
  }

  /** Returns those at the stage's position, with their numbers among all. */
  here() {
    const { positions, position } = facts();
    const elsewhere = (/** @type {number | null} */ at) =>
      !isVolume() && positions.length > 1 && at !== null && Math.abs(at - positions[position]) > SCATTER;
    return this.listing.regions.map((region, mark) => ({ ...region, mark })).filter((own) => !elsewhere(own.position));
  }

  /** Returns the outlines in the slice on screen, or in all slices. @param {boolean} all @returns {import("./pane.js").Shape[]} */
  shapes(all) {
    const [axis] = this.current()?.axes ?? facts().axes;
    const inSlice = (/** @type {Region} */ { position }) =>
      all || !isVolume() || position === null || nearest(axis, position) === nearest(axis, shown().point[0]);
    return [
      ...this.here().filter(inSlice),
      { rings: [this.sketch ?? []], mark: this.listing.regions.length, open: true },
    ];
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

  /** Keeps the outline, once it has three corners. One that is drawn on a projection lies in all slices. */
  finish() {
    const [sketch, made] = [this.sketch ?? [], this.current()];
    if (sketch.length < 3 || !made) return;
    const { positions, position } = facts();
    const [axis] = made.axes;
    const slice = axis.first + axis.step * nearest(axis, shown().point[0]);
    const projected = shown().projection || document.activeElement?.matches(".four canvas:nth-child(2)");
    const request = {
      id: made.id,
      corners: sketch.filter((_, i) => i % Math.ceil(sketch.length / MOST_CORNERS) === 0),
      position: isVolume() ? (projected ? null : slice) : positions.length > 1 ? positions[position] : null,
    };
    this.stop();
    guarded("edit", () => this.edit("add-region", request))();
  }

  /** @param {string} route @param {object} request */
  async edit(route, request) {
    const { index } = state;
    const done = this.queue.then(() => ask(route, { ...request, index }));
    this.queue = done.catch(() => {});
    try {
      await done;
    } finally {
      element("regions-box").dispatchEvent(new Event("edited"));
      await this.update();
    }
  }

  async download() {
    await this.queue;
    const { version } = await ask("regions");
    save(`${stem()}.geojson`, (await ask("save-regions")).text);
    memory.saved[state.index] = version;
    await this.update();
  }

  /** Fetches the regions, and their numbers in a result. @param {Made | null} made */
  async refresh(made) {
    const [name, title] = [quantityName(), quantityTitle()];
    const { regions, version, stored, problem, undoable, rows } = (this.listing = await ask("regions", {
      id: made?.id,
    }));
    report("regions", problem);
    memory.unsaved[state.index] = !stored && regions.length > 0 && memory.saved[state.index] !== version;
    element("unsaved").hidden = !memory.unsaved[state.index];
    const here = this.here();
    control("undo").disabled = !undoable;
    control("save-regions").disabled = regions.length === 0;
    element("regions").hidden = control("series").disabled = control("export-table").disabled = here.length === 0;
    element("area-unit").textContent = isVolume() ? "mm³" : "mm²";
    const caption = element("regions-text");
    caption.textContent = caption.title = made ? `${title} in frame ${made.frame}, by ${made.label}` : "No image";

    const body = element("region-rows");
    if (`${[...body.querySelectorAll("input")].map(({ id }) => id)}` !== `${here.map(({ id }) => `name-${id}`)}`)
      body.replaceChildren(...here.map((region) => this.row(region)));
    here.forEach((region, i) => {
      const line = rows.find(
        (/** @type {import("./server.js").Line} */ row) => row.region === region.id && row.quantity === name,
      );
      [line?.area, line?.mean, line?.median, line?.deviation].forEach(
        (value, column) => (body.children[i].children[column + 1].textContent = brief(value ?? null)),
      );
      const input = control(`name-${region.id}`);
      input.defaultValue = region.name;
      if (input !== document.activeElement) input.value = region.name;
      input.style.borderLeftColor = MARKS[region.mark % MARKS.length];
    });
  }

  /** @param {Region} region */
  row({ id }) {
    const name = create("input", { id: `name-${id}`, type: "text", maxLength: 80, ariaLabel: "The region's name" });
    name.addEventListener(
      "change",
      guarded("edit", () => this.edit("rename-region", { region: id, name: name.value })),
    );
    const remove = create("button", { ariaLabel: "Remove the region" }, "×");
    remove.addEventListener(
      "click",
      // The second click of a double one would fall on the next region's button.
      guarded("edit", async ({ detail }) => {
        if (detail > 1) return;
        element("draw").focus();
        await this.edit("remove-region", { region: id });
      }),
    );
    return create("tr", {}, create("td", {}, name), ...[0, 1, 2, 3].map(() => create("td")), create("td", {}, remove));
  }
}
