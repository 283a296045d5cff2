// Fetches what a pane is to show, and gives it colours and axes.
import { amounts, byDepth, oxygen, signed } from "./colours.js";
import { plane } from "./server.js";
import { facts } from "./state.js";
import { nearest, quantityTitle } from "./toolbar.js";

/**
 * @typedef {import("./server.js").Plane} Plane
 * @typedef {import("./toolbar.js").Shown} Shown
 * @typedef {{paint: (look: import("./colours.js").Look) => import("./pane.js").Scene, image: Plane, total: Plane | null, part: string}} Painter
 *   The total is the haemoglobin that goes with sO2, and the part says which slice or projection of a volume it is.
 * @typedef {{axis: number, coloured: boolean}} View
 *   The axis across which a volume is cut, and whether it is the projection that is coloured by depth.
 */

/** @param {Shown} shown @returns {Promise<Painter>} */
export async function tracesPainter({ frame, wavelength }) {
  const { timeZero, dt, samples, detectors } = facts();
  const image = await plane("traces", { frame, wavelength });
  const down = { name: "time", first: -timeZero * dt * 1e6, step: (dt * 1e6 * samples) / image.rows, size: image.rows };
  const across = { name: "detector", first: 0, step: detectors / image.columns, size: image.columns };
  const fixed = { plane: image, down, across, units: ["µs", ""], title: "", isImage: false, takesRegions: false };
  return { image, total: null, part: "", paint: ({ contrast }) => ({ ...signed(image, contrast), ...fixed }) };
}

/** Returns what a view of a result asks the server for. @param {import("./server.js").Made} made @param {Shown} shown @param {View} view */
export function requestFor({ id, axes }, { wavelength, quantity, projection, gain, point }, { axis, coloured }) {
  const projected = projection || coloured;
  return {
    id,
    wavelength,
    quantity: coloured && quantity === "so2" ? "thb" : quantity,
    axis,
    slice: axes.length < 3 || projected ? 0 : nearest(axes[axis], point[axis]),
    projection: projected,
    gain,
  };
}

/** @param {import("./server.js").Made} made @param {Shown} shown @param {View} view @returns {Promise<Painter>} */
export async function imagePainter(made, shown, view) {
  const request = requestFor(made, shown, view);
  const { axis, slice, projection, gain, quantity } = request;
  const image = await plane("image", request);
  const total = quantity === "so2" ? await plane("image", { ...request, quantity: "thb" }) : null;
  const depths = gain || view.coloured ? await plane("image", { ...request, depths: true }) : null;
  const raised = (/** @type {Plane} */ own) =>
    depths ? { ...own, values: own.values.map((value, i) => value * 10 ** ((gain * depths.values[i]) / 200)) } : own;

  const volume = made.axes.length === 3;
  const [down, across] = made.axes.filter((_, i) => !volume || i !== axis);
  const { name, first, step } = made.axes[axis];
  const cut = `slice ${slice} along ${name}, at ${Number((first + slice * step).toFixed(3))} mm`;
  const part = !volume ? "" : projection ? `maximum along ${name}` : cut;
  const title = [
    quantity === shown.quantity ? quantityTitle() : "Total haemoglobin",
    part,
    gain ? `gain of ${gain} dB/cm from ${made.depthFrom}` : "",
  ];
  const fixed = {
    plane: image,
    down,
    across,
    units: ["mm", "mm"],
    title: title.filter(Boolean).join(", "),
    isImage: true,
    takesRegions: axis === 0,
  };
  const colour = (/** @type {import("./colours.js").Look} */ look) => {
    if (view.coloured && depths) return byDepth(raised(image), depths, depths.values.reduce(larger, 0) || 1, look);
    return total ? oxygen(image, total, raised(total), look) : amounts(raised(image), look);
  };
  return { image, total, part, paint: (look) => ({ ...colour(look), ...fixed }) };
}

const larger = (/** @type {number} */ a, /** @type {number} */ b) => Math.max(a, b);
