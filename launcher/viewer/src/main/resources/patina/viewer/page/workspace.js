// The two sides, and the one loop that brings all that is on screen up to date with the controls.
import { oxygenRange } from "./colours.js";
import { control, create, element } from "./dom.js";
import { guarded } from "./errors.js";
import { listen } from "./gestures.js";
import { showCourse, showSpectrum } from "./measures.js";
import { Zoom } from "./pane.js";
import { Regions } from "./regions.js";
import { ask, coalesced } from "./server.js";
import { LIVE, NOTHING, Side, TRACES } from "./side.js";
import { tuning } from "./sliders.js";
import { facts, state, stoppable, whenChanged } from "./state.js";
import { isVolume, look, offer, pick, picked, shown, showValues } from "./toolbar.js";

/** A distance in mm beyond any image. */
const FAR = 1000;

const sides = [new Side("left"), new Side("right")];
/** Images that are cut across the same axis move together. The last is for the traces. */
const zooms = [new Zoom(), new Zoom(), new Zoom(), new Zoom()];
/** The side that regions, spectra and exports go by, if it shows an image. */
let active = sides[0];
/** The image that follows the sliders, and the request that made it. @type {{key: string, made: import("./server.js").Made} | null} */
let live = null;

/** Returns the image that regions, spectra and exports go by. */
export function current() {
  const side = [active, ...sides].find(({ made }) => made);
  return side?.made ? { side, made: side.made, view: side.chosen } : null;
}

/** However fast the controls move, one update runs and at most one waits. */
export const update = guarded(
  "image",
  coalesced(async () => {
    if (!state.scan) return;
    showValues();
    const now = shown();
    // A failure takes away the image that it concerns, and the rest is still brought up to date.
    const outcomes = await Promise.allSettled([updateLive(now)]);
    outcomes.push(...(await Promise.allSettled(sides.map((side) => side.fetch(live?.made ?? null, now)))));
    repaint();
    describe();
    const made = current()?.made ?? null;
    outcomes.push(...(await Promise.allSettled([regions.refresh(made), showSpectrum(made)])));
    showCourse(regions);
    draw();
    for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
  }),
);

export const regions = new Regions(() => current()?.made ?? null, update);

/** @param {import("./toolbar.js").Shown} now */
async function updateLive({ frame, wavelength, quantity }) {
  const all = quantity !== "" || picked !== null;
  const request = { fields: tuning(), frame, all, wavelength: all ? 0 : wavelength };
  const key = JSON.stringify([request, state.index, state.scan]);
  if (key === live?.key) return;
  live = null;
  if (sides.some(({ source }) => source.value === LIVE)) live = { key, made: await stoppable(ask("preview", request)) };
}

/** Gives the panes their colours anew. All sO2 is on one scale. */
export function repaint() {
  const views = sides.flatMap((side) => side.views);
  const oxygen = views.flatMap(({ painter }) => (painter?.total ? [{ ...painter, total: painter.total }] : []));
  const colours = look(oxygenRange(oxygen, control("threshold").valueAsNumber));
  for (const { pane, painter } of views) {
    pane.scene = painter?.paint(colours) ?? null;
    if (!control("ruler").checked) pane.ruler = [];
  }
  sides.forEach(({ chosen }) => chosen.pane.report(chosen.pane.cursor));
  draw();
}

export function draw() {
  if (!state?.scan) return;
  const now = current();
  for (const side of sides) {
    side.section.classList.toggle("active", side === now?.side);
    for (const view of side.views) {
      view.pane.zoom = zooms[view.pane.scene?.isImage ? view.axis : 3];
      view.pane.canvas.classList.toggle("chosen", view === now?.view);
      view.pane.draw(marks(view));
    }
  }
  element("ruler-text").textContent = now?.view.pane.measured() ?? "";
  element("work").dispatchEvent(new Event("drawn"));
}

/** Returns the regions that lie in a view, and for a volume's slice the lines where the others cut it. @param {import("./side.js").View} view */
export function marks({ pane, axis, coloured }) {
  if (!pane.scene?.isImage) return [];
  const { point, projection } = shown();
  const [y, x] = point.filter((_, i) => i !== axis);
  const lines = [[-FAR, FAR].map((end) => ({ x: end, y })), [-FAR, FAR].map((end) => ({ x, y: end }))];
  return [
    ...(isVolume() && !coloured && !projection ? [{ rings: lines, mark: -1, open: true }] : []),
    ...(pane.scene.takesRegions ? regions.shapes(coloured || projection) : []),
  ];
}

/** Says what the current image was made with, and warns of whatever any image on screen needs. */
function describe() {
  const made = current()?.made;
  const onScreen = sides.flatMap((side) => side.made ?? []);
  element("summary").textContent = element("summary").title = (made ?? facts()).summary;
  element("notes").replaceChildren(...(made ?? facts()).notes.map((note) => create("li", {}, note)));
  const warnings = [
    ...facts().notes.filter((note) => note.startsWith("Warning")),
    ...onScreen.flatMap((each) => [...each.warnings, ...(shown().quantity ? each.oxygenWarnings : [])]),
  ];
  element("warning").textContent = [...new Set(warnings)].join(" ");
  element("warning").hidden = warnings.length === 0;
}

/** Puts a job's last result on the right, and any earlier one on the left. @param {number} job */
export function showResults(job) {
  const own = state.results.filter((made) => made.job === job).slice(-2);
  own.forEach(({ id }, i) => (sides[i + 2 - own.length].source.value = `${id}`));
  if (own.length) active = sides[1];
}

/** Makes sure that a side follows the sliders. */
export function showLive() {
  if (!sides.some(({ source }) => source.value === LIVE)) (active = sides[0]).source.value = LIVE;
}

/** @param {number} by a factor, or 0 to show all */
export function zoom(by) {
  zooms.slice(0, by ? 3 : 4).forEach((each) => each.about(by));
  draw();
}

whenChanged((before) => {
  if (!state.scan) return;
  for (const { source } of sides) {
    offer(source, [
      [LIVE, "direct, following the sliders"],
      ...state.results.map(({ id, job, label }) => [`${id}`, `${job}: ${label}`]),
      [TRACES, "Traces"],
      [NOTHING, "Nothing"],
    ]);
  }
  if (before?.index !== state.index || before.scan?.axes.length !== state.scan.axes.length) {
    [sides[0].source.value, sides[1].source.value] = [LIVE, isVolume() ? NOTHING : TRACES];
    sides.forEach((side) => side.show(null, "", []));
    sides.flatMap((side) => side.views).forEach(({ pane }) => Object.assign(pane, { cursor: null, ruler: [] }));
    regions.stop();
    zoom(0);
  }
  update();
});

for (const side of sides) {
  side.source.addEventListener("change", () => update());
  for (const view of side.views) {
    const { pane, axis } = view;
    const choose = (/** @type {import("./pane.js").Place} */ pixel) => {
      if (!pane.scene?.isImage) return;
      const { x, y } = pane.pointAt(pixel);
      const point = [y, x];
      if (isVolume()) point.splice(axis, 0, shown().point[axis]);
      side.views.filter((other) => other !== view).forEach((other) => (other.pane.cursor = null));
      pick(point);
      update();
    };
    listen(pane, regions, choose, draw);
    pane.canvas.addEventListener("focus", () => (side.chosen = view));
    new ResizeObserver(draw).observe(pane.canvas);
  }
  side.section.addEventListener("focusin", () => {
    if (side.made) active = side;
    update();
  });
}
