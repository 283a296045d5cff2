// Turns planes of numbers into pictures.

/**
 * @typedef {import("./server.js").Plane} Plane
 * @typedef {{contrast: number, decibels: boolean, map: string, low: number, high: number, threshold: number, gain: number}} Look
 * @typedef {{picture: HTMLCanvasElement, colours: number[][], low: number, high: number, unit: string}} Painted
 */

/** Oklab to sRGB (Ottosson 2020). @param {number} lightness @param {number} chroma @param {number} degrees */
function oklab(lightness, chroma, degrees) {
  const a = chroma * Math.cos((degrees * Math.PI) / 180);
  const b = chroma * Math.sin((degrees * Math.PI) / 180);
  const l = (lightness + 0.3963377774 * a + 0.2158037573 * b) ** 3;
  const m = (lightness - 0.1055613458 * a - 0.0638541728 * b) ** 3;
  const s = (lightness - 0.0894841775 * a - 1.291485548 * b) ** 3;
  return [
    4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s,
    -1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s,
    -0.0041960863 * l - 0.7034186147 * m + 1.707614701 * s,
  ].map(
    (linear) =>
      255 * Math.min(1, linear <= 0.0031308 ? 12.92 * Math.max(0, linear) : 1.055 * linear ** (1 / 2.4) - 0.055),
  );
}

/** @param {(fraction: number) => number[]} colourAt */
const table = (colourAt) => Array.from({ length: 256 }, (_, i) => colourAt(i / 255));

// The first two are those of Patina's figures.
const HEAT = table((t) => oklab(0.1 + 0.88 * t, 0.02 + 0.14 * Math.sin(Math.PI * (0.03 + 0.88 * t)), 275 + 190 * t));
const OXYGEN = table((t) => oklab(0.86 - 0.25 * Math.abs(2 * t - 1), 0.21 * Math.abs(2 * t - 1), t < 0.5 ? 258 : 28));
const DEPTH = table((t) => oklab(0.74 + 0.08 * t, 0.14, 270 - 240 * t));
const GREY = table((t) => [255 * t, 255 * t, 255 * t]);

/** @type {Record<string, number[][]>} */
const MAPS = {
  grey: GREY,
  heat: HEAT,
  viridian: table((t) => oklab(0.28 + 0.65 * t, 0.11 + 0.07 * t * t, 310 - 205 * t)),
};

/** Colours that stay apart for colour-blind readers, for regions and curves. */
export const MARKS = ["#56b4e9", "#f0e442", "#2fd3a0", "#ffffff", "#e69f00", "#cc79a7"];

/** @param {Plane} plane @param {number[][]} colours @param {(i: number) => number} fractionAt @param {(i: number) => number} brightnessAt */
function paint(plane, colours, fractionAt, brightnessAt = () => 1) {
  const pixels = new ImageData(plane.columns, plane.rows);
  for (let i = 0; i < plane.values.length; i++) {
    const colour = colours[Math.max(0, Math.min(255, Math.round(255 * fractionAt(i)))) || 0];
    const brightness = brightnessAt(i);
    for (let part = 0; part < 3; part++) pixels.data[4 * i + part] = colour[part] * brightness;
    pixels.data[4 * i + 3] = 255;
  }
  const picture = Object.assign(document.createElement("canvas"), { width: plane.columns, height: plane.rows });
  picture.getContext("2d")?.putImageData(pixels, 0, 0);
  return picture;
}

/** @param {Plane} plane */
export const peak = (plane) => plane.values.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0) || 1;

/** A contrast from 0 to 1 lowers the top of the scale, or the range in dB. @param {Plane} plane @param {Look} look @returns {Painted} */
export function amounts(plane, { contrast, decibels, map }) {
  const colours = MAPS[map] ?? HEAT;
  const most = peak(plane);
  const { values } = plane;
  if (decibels) {
    const range = 50 - 40 * contrast;
    const picture = paint(plane, colours, (i) => 1 + (20 * Math.log10(Math.abs(values[i]) / most)) / range);
    return { picture, colours, low: -range, high: 0, unit: "dB" };
  }
  const high = most * 30 ** -contrast;
  return { picture: paint(plane, colours, (i) => values[i] / high), colours, low: 0, high, unit: "" };
}

/** @param {Plane} so2 @param {Plane} thb @param {number} threshold */
function visible(so2, thb, threshold) {
  const least = threshold * peak(thb);
  return (/** @type {number} */ i) => !Number.isNaN(so2.values[i]) && thb.values[i] >= least;
}

/** @param {Plane} plane @param {(i: number) => boolean} shown @param {number} share */
function quantile({ values }, shown, share) {
  const sorted = values.filter((_, i) => shown(i)).sort();
  return sorted[Math.floor(share * (sorted.length - 1))];
}

/** Returns the range that holds the bulk of each picture's sO2. @param {{image: Plane, total: Plane}[]} pictures @param {number} threshold */
export function oxygenRange(pictures, threshold) {
  const ends = (/** @type {number} */ share) =>
    pictures.flatMap(({ image, total }) => quantile(image, visible(image, total, threshold), share) ?? []);
  const low = Math.floor(20 * Math.min(0.95, ...ends(0.02))) / 20;
  return [low, Math.max(low + 0.05, Math.ceil(20 * Math.max(0, ...ends(0.98))) / 20)];
}

/** The threshold goes by the haemoglobin itself, and the brightness by that under the gain. @param {Plane} so2 @param {Plane} thb @param {Plane} raised @param {Look} look @returns {Painted} */
export function oxygen(so2, thb, raised, { threshold, low, high, map, contrast }) {
  const shown = visible(so2, thb, threshold);
  const colours = MAPS[map] ?? OXYGEN;
  const white = (quantile(raised, shown, 0.99) ?? 1) * 30 ** -contrast;
  const brightness = (/** @type {number} */ i) => (shown(i) ? Math.min(1, raised.values[i] / white) : 0);
  const picture = paint(so2, colours, (i) => (so2.values[i] - low) / (high - low), brightness);
  return { picture, colours, low, high, unit: "sO₂" };
}

/** The colour shows each pixel's depth, and the brightness its value. @param {Plane} plane @param {Plane} depths @param {number} deepest @param {Look} look @returns {Painted} */
export function byDepth(plane, depths, deepest, { contrast }) {
  const white = peak(plane) * 30 ** -contrast;
  const brightness = (/** @type {number} */ i) => Math.max(0, Math.min(1, plane.values[i] / white));
  const picture = paint(plane, DEPTH, (i) => 1 - depths.values[i] / deepest, brightness);
  return { picture, colours: DEPTH, low: deepest, high: 0, unit: "mm deep" };
}

/** Shows sound speeds, with the edge of a mask of the body in white. @param {Plane} plane @param {Plane} body @returns {Painted} */
export function speeds(plane, { values, columns }) {
  const low = Math.floor(plane.values.reduce((a, b) => Math.min(a, b)));
  const high = Math.max(low + 1, Math.ceil(plane.values.reduce((a, b) => Math.max(a, b))));
  const picture = paint(plane, MAPS.viridian, (i) => (plane.values[i] - low) / (high - low));
  const pen = /** @type {CanvasRenderingContext2D} */ (picture.getContext("2d"));
  pen.fillStyle = "white";
  const width = Math.ceil(columns / 150);
  values.forEach((inside, i) => {
    if (inside && [-1, 1, -columns, columns].some((step) => values[i + step] === 0))
      pen.fillRect(i % columns, Math.floor(i / columns), width, width);
  });
  return { picture, colours: MAPS.viridian, low, high, unit: "m/s" };
}

/** The scale follows the bulk of the samples, since a trigger's spike would leave the rest grey. @param {Plane} plane @param {number} contrast @returns {Painted} */
export function signed(plane, contrast) {
  const sizes = plane.values
    .filter((_, i) => i % 7 === 0)
    .map(Math.abs)
    .sort();
  const high = (1.5 * sizes[Math.floor(0.995 * (sizes.length - 1))] || peak(plane)) * 30 ** -contrast;
  return {
    picture: paint(plane, GREY, (i) => 0.5 + plane.values[i] / (2 * high)),
    colours: GREY,
    low: -high,
    high,
    unit: "",
  };
}
