// The controls that choose what is shown, and how.
import { brief, control, create, element } from "./dom.js";
import { report } from "./errors.js";
import { facts, state, whenChanged } from "./state.js";

/**
 * @typedef {{frame: number, wavelength: number, quantity: string, projection: boolean, gain: number, point: number[]}} Shown
 *   The point, in mm along each of the image's axes, is where a volume is cut and a spectrum is taken.
 */

/** @type {Record<string, string>} The quantities that come first, with their titles. */
const TITLES = { "": "Pressure", so2: "sO₂", thb: "Total haemoglobin", hb: "Hb", hbo2: "HbO₂" };

/** The place in mm along the rows and columns that was picked, if one was. @type {number[] | null} */
export let picked = null;

/** Returns the index of the pixel nearest to a place. @param {import("./server.js").Axis} axis @param {number} at */
export const nearest = ({ first, step, size }, at) => Math.max(0, Math.min(size - 1, Math.round((at - first) / step)));

export const isVolume = () => facts().axes.length === 3;

/** @param {number[]} point */
export function pick(point) {
  picked = point.slice(-2);
  if (isVolume()) control("slice").value = `${nearest(facts().axes[0], point[0])}`;
}

/** @returns {Shown} */
export function shown() {
  const [frame, wavelength, slice, gain] = ["frame", "wavelength", "slice", "gain"].map((id) =>
    Number(control(id).value),
  );
  const { axes } = facts();
  const inPlane = picked ?? axes.slice(-2).map(({ first, step, size }) => first + step * (size >> 1));
  return {
    frame,
    wavelength,
    quantity: control("quantity").value,
    projection: isVolume() && control("projection").checked,
    gain: Math.max(-100, Math.min(100, gain)),
    point: isVolume() ? [axes[0].first + slice * axes[0].step, ...inPlane] : inPlane,
  };
}

/** Returns the name in tables of the quantity on screen. */
export const quantityName = () => shown().quantity || facts().images[shown().wavelength];

/** Returns that quantity in words. */
export function quantityTitle() {
  const { quantity } = shown();
  const { images, nanometres } = facts();
  const title = TITLES[quantity] ?? quantity;
  return quantity || (images.length === 1 && !nanometres.length) ? title : `${title} at ${quantityName()}`;
}

/** Returns how to colour. An end of sO2's range that is not given, or wrong, follows the pictures. @param {number[]} range @returns {import("./colours.js").Look} */
export function look([autoLow, autoHigh]) {
  const [contrast, from, to, threshold] = ["contrast", "so2-low", "so2-high", "threshold"].map(
    (id) => control(id).valueAsNumber,
  );
  const wrong = from < 0 || from >= 1 || to <= 0 || to > 1 || from >= to;
  report("range", wrong ? "sO₂ is a share: give a rising range between 0 and 1, such as 0.6 to 0.9." : "");
  const low = wrong || Number.isNaN(from) ? Math.min(autoLow, wrong ? 1 : to - 0.05 || 1) : from;
  const high = wrong || Number.isNaN(to) ? Math.max(autoHigh, low + 0.05) : to;
  element("threshold-text").textContent = `${Math.round(100 * threshold)} %`;
  const { gain } = shown();
  return { contrast, low, high, threshold, gain, decibels: control("decibels").checked, map: control("map").value };
}

/** Writes the sliders' values beside them. */
export function showValues() {
  const { frame, point } = shown();
  const { seconds, axes, positions, position } = facts();
  element("frame-text").textContent = seconds.length ? `${frame} · ${brief(seconds[frame])} s` : `${frame}`;
  element("slice-text").textContent = `${axes[0].name} ${Number(point[0].toFixed(3))} mm`;
  element("position-text").textContent = `${positions[position]} mm`;
}

/** Fills a list, which keeps its choice if it can. @param {HTMLElement} list @param {string[][]} options values and their texts */
export function offer(list, options) {
  const select = /** @type {HTMLSelectElement} */ (list);
  if (`${[...select.options].map(({ value, text }) => [value, text])}` === `${options}`) return;
  const before = select.value;
  select.replaceChildren(...options.map(([value, text]) => create("option", { value }, text)));
  if (options.some(([value]) => value === before)) select.value = before;
}

whenChanged((before) => {
  if (!state.scan) return;
  const { axes, frames, images, positions, position, quantities, oxygen } = state.scan;
  control("frame").max = `${frames - 1}`;
  control("slice").max = `${axes[0].size - 1}`;
  control("position").max = `${positions.length - 1}`;
  if (before?.index !== state.index || !before.scan) {
    control("frame").value = "0";
    control("position").value = `${position}`;
  }
  if (before?.index !== state.index || JSON.stringify(before.scan?.axes) !== JSON.stringify(axes)) {
    control("slice").value = `${axes[0].size >> 1}`;
    picked = null;
  }
  offer(
    element("wavelength"),
    images.map((text, w) => [`${w}`, text]),
  );
  offer(
    element("quantity"),
    [...new Set([...Object.keys(TITLES), ...quantities])]
      .filter((key) => !key || quantities.includes(key))
      .map((key) => [key, TITLES[key] ?? key]),
  );
  Object.assign(control("quantity"), { disabled: oxygen !== "", title: oxygen });
  element("position-row").hidden = positions.length < 2;
  for (const id of ["frame-row", "series", "play"]) element(id).hidden = frames === 1;
  for (const id of ["slice-row", "projection-row"]) element(id).hidden = !isVolume();
  for (const id of ["wavelength-row", "quantity-row", "all-row", "spectrum-box", "oxygen-row"])
    element(id).hidden = images.length === 1;
});
