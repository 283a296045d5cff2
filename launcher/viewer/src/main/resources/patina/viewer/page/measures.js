// The plots of a pixel's spectrum and of the regions over time.
import { brief, element } from "./dom.js";
import { plot } from "./plots.js";
import { ask } from "./server.js";
import { facts, state } from "./state.js";
import { nearest, picked, quantityName, quantityTitle, shown } from "./toolbar.js";

const canvas = (/** @type {string} */ id) => /** @type {HTMLCanvasElement} */ (element(id));

/** Returns the statistics over all frames, if they are of this position and of these very regions. @param {import("./regions.js").Regions} regions */
export function courseOf(regions) {
  const { course, index } = state;
  const fits = course?.index === index && course.position === facts().position;
  return fits && course.version === regions.listing.version ? course : null;
}

/** @param {import("./regions.js").Regions} regions */
export function showCourse(regions) {
  const course = facts().frames > 1 ? courseOf(regions) : null;
  element("course-box").hidden = !course;
  if (!course) return;
  const text = element("course-text");
  text.textContent = text.title = `Mean ${quantityTitle()}, by ${course.label}`;
  const lines = course.rows.filter(({ quantity }) => quantity === quantityName());
  const curves = regions
    .here()
    .map(({ id }) =>
      lines.flatMap(({ region, seconds, frame, mean }) =>
        region === id && mean !== null ? [[seconds ?? frame, mean]] : [],
      ),
    );
  const marks = regions.here().map(({ mark }) => mark);
  plot(canvas("course"), curves, facts().seconds.length ? "time (s)" : "frame", marks);
}

/** @param {import("./server.js").Made | null} made */
export async function showSpectrum(made) {
  const { nanometres, images } = facts();
  /** @type {number[][]} */
  let points = [];
  let text = "Click a pixel, or press Enter on the image.";
  if (made && picked && images.length > 1) {
    const place = made.axes.map((axis, i) => ({ ...axis, index: nearest(axis, shown().point[i]) }));
    const pixel = place.reduce((sum, { size, index }) => sum * size + index, 0);
    const { values } = await ask("spectrum", { id: made.id, pixel });
    points = made.wavelengths.map((w, i) => [nanometres[w] ?? w, values[i]]).sort(([a], [b]) => a - b);
    const coordinates = place.map(({ name, first, step, index }) => `${name} ${brief(first + index * step)}`);
    text = `At ${coordinates.reverse().join(", ")} mm, by ${made.label}`;
  }
  element("spectrum-text").textContent = element("spectrum-text").title = text;
  plot(canvas("spectrum"), [points], nanometres.length ? "wavelength (nm)" : "wavelength", [0]);
}
