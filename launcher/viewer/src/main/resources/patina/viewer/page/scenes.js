// Fetches what a pane is to show, and gives it colours and axes.
import { amounts, oxygen, signed } from "./colours.js";
import { plane } from "./server.js";

/**
 * @typedef {import("./server.js").Facts} Facts
 * @typedef {{frame: number, wavelength: number, slice: number, quantity: string, projection: boolean}} Shown
 * @typedef {(look: import("./colours.js").Look) => import("./pane.js").Scene} Painter
 */

/** @param {Facts} scan @param {Shown} shown @returns {Promise<Painter>} */
export async function tracesPainter(scan, shown) {
  const traces = await plane("traces", shown);
  const down = {
    name: "time",
    first: -scan.timeZero * scan.dt * 1e6,
    step: (scan.dt * 1e6 * scan.samples) / traces.rows,
  };
  const across = { name: "detector", first: 0, step: scan.detectors / traces.columns };
  return ({ contrast }) => ({
    ...signed(traces, contrast),
    plane: traces,
    down,
    across,
    units: ["µs", ""],
    isImage: false,
  });
}

/** @param {Facts} scan @param {Shown} shown @param {number} id @returns {Promise<Painter>} */
export async function imagePainter(scan, shown, id) {
  const image = await plane("image", { ...shown, id });
  const total = shown.quantity === "so2" ? await plane("image", { ...shown, id, quantity: "thb" }) : null;
  const [down, across] = scan.axes.slice(-2);
  const raised = (/** @type {import("./server.js").Plane} */ own, /** @type {number} */ gain) => ({
    ...own,
    values: own.values.map(
      (value, i) => value * 10 ** ((gain * Math.floor(i / own.columns) * Math.abs(down.step)) / 200),
    ),
  });
  return (look) => ({
    ...(total ? oxygen(image, raised(total, look.gain), look) : amounts(raised(image, look.gain), look)),
    plane: image,
    down,
    across,
    units: ["mm", "mm"],
    isImage: true,
  });
}
