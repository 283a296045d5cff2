// What the pointer and the keys do in a pane.

import { control } from "./dom.js";

/**
 * @typedef {import("./pane.js").Place} Place
 * @typedef {{sketch: import("./server.js").Point[] | null, finish: () => void, stop: () => void}} Drawing
 */

/** @type {Record<string, number[]>} */
const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

/** A pointer that moves by fewer screen pixels than this has clicked. */
const CLICK = 4;

/**
 * @param {import("./pane.js").Pane} pane
 * @param {Drawing} drawing the outline that is being drawn, if any is
 * @param {(pixel: Place) => void} pick
 * @param {() => void} redraw
 */
export function listen(pane, drawing, pick, redraw) {
  const { canvas } = pane;
  const sketch = () => (pane.scene?.takesRegions ? drawing.sketch : null);
  /** @type {{event: PointerEvent, place: Place} | null} */
  let press = null;

  canvas.addEventListener("pointerdown", (event) => {
    press = { event, place: pane.placeOf(event) };
    canvas.setPointerCapture(event.pointerId);
    sketch()?.push(pane.pointAt(press.place));
  });
  canvas.addEventListener("pointermove", (event) => {
    const place = pane.placeOf(event);
    pane.report(pane.pixelAt(place));
    if (!press) return;
    if (sketch()) {
      sketch()?.push(pane.pointAt(place));
    } else if (control("ruler").checked && pane.scene?.isImage) {
      pane.ruler = [press.place, place].map((end) => pane.pointAt(end));
    } else {
      const [from, to] = [pane.fractions(press.place), pane.fractions(place)];
      pane.zoom.set(
        pane.zoom.factor,
        pane.zoom.centre.map((fraction, i) => fraction + from[i] - to[i]),
      );
    }
    redraw();
  });
  canvas.addEventListener("pointerup", (event) => {
    const clicked =
      press && Math.hypot(event.clientX - press.event.clientX, event.clientY - press.event.clientY) < CLICK;
    const pixel = pane.pixelAt(pane.placeOf(event));
    press = null;
    if (sketch()) {
      drawing.finish();
    } else if (clicked && pixel) {
      pick((pane.cursor = pixel));
    }
    redraw();
  });
  canvas.addEventListener("pointerleave", () => pane.report(pane.cursor));
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    pane.zoom.about(event.deltaY < 0 ? 1.25 : 0.8, pane.fractions(pane.placeOf(event)));
    redraw();
  });
  canvas.addEventListener("keydown", (event) => {
    if (!pane.scene || event.ctrlKey || event.metaKey || event.altKey) return;
    const { rows, columns } = pane.scene.plane;
    const cursor = pane.cursor ?? { row: rows >> 1, column: columns >> 1 };
    if (event.key in ARROWS) {
      const [down, across] = ARROWS[event.key].map((step) => step * (event.shiftKey ? 10 : 1));
      pane.cursor = {
        row: Math.max(0, Math.min(rows - 1, cursor.row + down)),
        column: Math.max(0, Math.min(columns - 1, cursor.column + across)),
      };
      pane.zoom.set(pane.zoom.factor, pane.fractions(pane.cursor));
    } else if (["+", "=", "-"].includes(event.key)) {
      pane.zoom.about(event.key === "-" ? 0.8 : 1.25, pane.fractions(cursor));
    } else if (event.key === "Enter") {
      pane.cursor = cursor;
      if (sketch()) sketch()?.push(pane.pointAt(cursor));
      else pick(cursor);
    } else if (event.key.toLowerCase() === "f" && sketch()) {
      drawing.finish();
    } else if (event.key === "Escape") {
      drawing.stop();
    } else {
      return;
    }
    event.preventDefault();
    pane.report(pane.cursor);
    redraw();
  });
}
