// An open scan: its results, the two panes that show them, and what is measured in them.
import { brief, control, create, element, guarded } from "./dom.js";
import { listen } from "./gestures.js";
import { cancellable } from "./jobs.js";
import { Pane, Zoom } from "./pane.js";
import { plot } from "./plots.js";
import { Regions } from "./regions.js";
import { imagePainter, tracesPainter } from "./scenes.js";
import { ask, coalesced, Superseded } from "./server.js";

/**
 * @typedef {import("./server.js").Made} Made
 * @typedef {import("./server.js").Measured} Measured
 */

const LIVE = "live";
const TRACES = "traces";
const NOTHING = "nothing";

export class Workspace {
  panes = [new Pane(element("left")), new Pane(element("right"))];
  /** The pane that regions, spectra and exports go by. */
  active = this.panes[0];
  imageZoom = new Zoom();
  tracesZoom = new Zoom();
  regions = new Regions(
    () => (this.scan.positions.length > 1 ? this.scan.position : this.shown().slice),
    guarded((edited) => this.regionsChanged(edited)),
  );
  /** The image that follows the sliders, and the solvers' by their labels. @type {Map<string, Made>} */
  results = new Map();
  /** What each pane has fetched. @type {Map<Pane, {key: string, painter: import("./scenes.js").Painter}>} */
  fetched = new Map();
  /** @type {import("./pane.js").Place | null} */
  picked = null;
  /** The regions over all frames, until they or the result change. @type {{id: number, measured: Measured} | null} */
  series = null;
  /** Returns the values of the sliders that were moved. @type {() => object} */
  tuning = () => ({});
  liveKey = "";
  /** Keeps the regions after each edit. @type {() => Promise<void>} */
  keepRegions = async () => {};

  /** Brings everything up to date with the controls. However fast they move, one update runs and at most one waits. */
  update = coalesced(async () => {
    document.body.ariaBusy = "true";
    try {
      await this.updateLive();
      await Promise.all(this.panes.map((pane) => this.fetch(pane)));
      this.draw();
      await this.measure();
    } finally {
      document.body.ariaBusy = "false";
    }
  });

  /** @param {import("./server.js").Facts} scan */
  constructor(scan) {
    this.scan = scan;
    for (const pane of this.panes) {
      listen(
        pane,
        this.regions,
        guarded((pixel) => this.pick(pane, pixel)),
        () => this.draw(),
      );
      pane.source.addEventListener(
        "change",
        guarded(() => this.update()),
      );
      pane.section.addEventListener(
        "focusin",
        guarded(() => this.activate(pane)),
      );
      new ResizeObserver(() => this.draw()).observe(pane.canvas);
    }
  }

  /** Starts again, for a scan with another setup. @param {import("./server.js").Facts} scan */
  reset(scan) {
    this.scan = scan;
    this.results.clear();
    this.fetched.clear();
    this.liveKey = "";
    this.picked = null;
    this.imageZoom.set(1, [0.5, 0.5]);
    this.panes.forEach((pane) => (pane.cursor = null));
    this.offer([LIVE, TRACES]);
    this.regions.replace([], false, false);
  }

  /** @returns {import("./scenes.js").Shown} */
  shown() {
    const [frame, wavelength, slice] = ["frame", "wavelength", "slice"].map((id) => Number(control(id).value));
    return { frame, wavelength, slice, quantity: control("quantity").value, projection: control("projection").checked };
  }

  /** Keeps a solver's result, and puts it in the right pane. @param {string} label @param {Made} made @param {number} most */
  keep(label, made, most) {
    this.results.set(label, made);
    const labels = [...this.results.keys()].filter((key) => key !== LIVE);
    labels.slice(0, -most).forEach((key) => this.results.delete(key));
    this.offer([this.panes[0].source.value, label]);
    this.active = this.panes[1];
  }

  /** Returns the result of the active pane, or else of the other. */
  current() {
    const pane = [this.active, ...this.panes].find(
      (each) => each.scene?.isImage && this.results.has(each.source.value),
    );
    return pane && { pane, made: /** @type {Made} */ (this.results.get(pane.source.value)) };
  }

  /** Gives the panes their colours anew. */
  repaint() {
    this.panes.forEach((pane) => this.paint(pane));
    this.draw();
  }

  /** @param {Pane} pane */
  paint(pane) {
    const [contrast, low, high, threshold, gain] = ["contrast", "so2-low", "so2-high", "threshold", "gain"].map(
      (id) => control(id).valueAsNumber,
    );
    const look = {
      contrast,
      low,
      high,
      threshold,
      gain: gain || 0,
      decibels: control("decibels").checked,
      map: control("map").value,
    };
    pane.scene = this.fetched.get(pane)?.painter(look) ?? null;
    if (!control("ruler").checked) pane.ruler = [];
  }

  draw() {
    const current = this.current();
    for (const pane of this.panes) {
      pane.zoom = pane.scene?.isImage ? this.imageZoom : this.tracesZoom;
      pane.section.classList.toggle("active", pane === current?.pane);
      pane.draw(this.regions.shapes());
    }
    element("export-text").textContent = current ? `the ${current.pane.section.id} image` : "";
  }

  /** Lists the results in both panes. @param {string[]} chosen */
  offer(chosen) {
    const labels = [...this.results.keys()].filter((key) => key !== LIVE);
    this.panes.forEach((pane, i) => {
      const options = [
        [LIVE, "direct, following the sliders"],
        ...labels.map((label) => [label, label]),
        [TRACES, "Traces"],
        [NOTHING, "Nothing"],
      ];
      pane.source.replaceChildren(...options.map(([value, text]) => create("option", { value }, text)));
      pane.source.value = options.some(([value]) => value === chosen[i]) ? chosen[i] : LIVE;
    });
  }

  async updateLive() {
    const { frame, wavelength, quantity } = this.shown();
    const all = quantity !== "" || (this.picked !== null && this.scan.wavelengths > 1);
    const request = { fields: this.tuning(), frame, all, wavelength: all ? 0 : wavelength };
    if (JSON.stringify(request) !== this.liveKey && this.panes.some((pane) => pane.source.value === LIVE)) {
      this.results.set(LIVE, await cancellable(ask("preview", request)));
      this.liveKey = JSON.stringify(request);
    }
  }

  /** @param {Pane} pane */
  async fetch(pane) {
    const source = pane.source.value;
    const shown = this.shown();
    const made = this.results.get(source);
    const key = JSON.stringify(made ? [made.id, shown] : [source, shown.frame, shown.wavelength]);
    if (this.fetched.get(pane)?.key === key) return;
    const lacking =
      made &&
      (shown.quantity ? made.wavelengths.length < this.scan.wavelengths : !made.wavelengths.includes(shown.wavelength));
    pane.message =
      made && made.frame !== shown.frame
        ? `This result is of frame ${made.frame}.`
        : lacking
          ? "Run this solver for all wavelengths."
          : "";
    // The controls have moved on, and the next update brings the image for them.
    if (pane.message && source === LIVE) throw new Superseded();
    if (pane.message || source === NOTHING) {
      this.fetched.delete(pane);
    } else {
      this.fetched.set(pane, {
        key,
        painter: await (made ? imagePainter(this.scan, shown, made.id) : tracesPainter(this.scan, shown)),
      });
    }
    pane.section.style.flexGrow = source === NOTHING ? "0.25" : "";
    this.paint(pane);
    pane.report(pane.cursor);
  }

  /** @param {Pane} pane */
  async activate(pane) {
    if (pane !== this.active && pane.scene?.isImage) {
      this.active = pane;
      await this.update();
    }
  }

  /** @param {Pane} pane @param {import("./pane.js").Place} pixel */
  async pick(pane, pixel) {
    if (pane.scene?.isImage) {
      this.picked = pixel;
      await this.update();
    }
  }

  /** @param {boolean} edited */
  async regionsChanged(edited) {
    this.series = null;
    await Promise.all([this.update(), edited && this.keepRegions()]);
  }

  /** Returns, of a table with every quantity for each region, each region's lines of the one on screen. @param {Measured} measured @param {Made} made */
  linesShown({ rows }, made) {
    const { quantity, wavelength } = this.shown();
    const names = [...new Set(rows.map((row) => row.quantity))];
    const own = rows.filter((row) => row.quantity === (quantity || names[made.wavelengths.indexOf(wavelength)]));
    return this.regions.all.map((_, i) => own.filter((_, k) => k % this.regions.all.length === i));
  }

  async measure() {
    const made = this.current()?.made;
    const notes = [...new Set([...this.scan.notes, ...(made?.notes ?? [])])];
    element("notes").replaceChildren(...notes.map((note) => create("li", {}, note)));
    element("warning").textContent = [...new Set([...this.scan.warnings, ...(made?.warnings ?? [])])].join(" ");
    element("warning").hidden = !element("warning").textContent;
    const measured =
      made && this.regions.all.length > 0 && (await ask("measure", { id: made.id, regions: this.regions.all }));
    this.regions.show(made && measured ? this.linesShown(measured, made).flat() : []);
    const series =
      made && this.series?.id === made.id && this.scan.frames > 1 ? this.linesShown(this.series.measured, made) : null;
    element("course-box").hidden = !series;
    if (series) {
      element("course-text").textContent = `mean of ${series[0][0]?.quantity}`;
      const curves = series.map((lines) =>
        lines.flatMap(({ seconds, frame, mean }) => (mean === null ? [] : [[seconds ?? frame, mean]])),
      );
      plot(
        /** @type {HTMLCanvasElement} */ (element("course")),
        curves,
        this.scan.seconds.length ? "time (s)" : "frame",
        this.regions.all.map(({ mark }) => mark),
      );
    }
    await this.showSpectrum(made);
  }

  /** @param {Made | undefined} made */
  async showSpectrum(made) {
    /** @type {number[][]} */
    let points = [];
    if (made && this.picked && this.scan.wavelengths > 1) {
      const [rows, columns] = this.scan.shape.slice(-2);
      const { row, column } = this.picked;
      const { values } = await ask("spectrum", {
        id: made.id,
        pixel: (this.shown().slice * rows + row) * columns + column,
      });
      points = made.wavelengths.map((w, i) => [this.scan.nanometres[w] ?? w, values[i]]).sort(([a], [b]) => a - b);
      const [down, across] = this.scan.axes.slice(-2);
      element("spectrum-text").textContent =
        `at ${across.name} ${brief(across.first + column * across.step)}, ${down.name} ${brief(down.first + row * down.step)} mm`;
    }
    plot(
      /** @type {HTMLCanvasElement} */ (element("spectrum")),
      [points],
      this.scan.nanometres.length ? "wavelength (nm)" : "wavelength",
      [0],
    );
  }
}
