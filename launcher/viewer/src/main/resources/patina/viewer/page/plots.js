// Axes and line plots on a canvas.
import { MARKS } from "./colours.js";
import { brief } from "./dom.js";

/** @typedef {{left: number, top: number, width: number, height: number}} Box */

/** @type {Map<Element, () => void>} How to draw each plot again, for when its size changes. */
const redraws = new Map();
const resizes = new ResizeObserver((entries) => entries.forEach(({ target }) => redraws.get(target)?.()));

/** Clears a canvas at the screen's resolution, and returns a pen that counts in CSS pixels. @param {HTMLCanvasElement} canvas */
export function freshPen(canvas, density = devicePixelRatio) {
  canvas.width = Math.max(1, canvas.clientWidth * density);
  canvas.height = Math.max(1, canvas.clientHeight * density);
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(density, density);
  pen.fillStyle = "#1e2328";
  pen.fillRect(0, 0, canvas.clientWidth, canvas.clientHeight);
  pen.font = "11px system-ui, sans-serif";
  pen.fillStyle = pen.strokeStyle = "#a3adb8";
  pen.textBaseline = "middle";
  return pen;
}

/** Returns round values between two ends, with their fractions of the way. @param {number} from @param {number} to @param {number} most */
function ticks(from, to, most) {
  const rough = Math.abs(to - from) / Math.max(4, most);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].map((digit) => digit * power).find((each) => each >= rough) ?? rough;
  const first = Math.ceil(Math.min(from, to) / step);
  return Array.from({ length: Math.floor(Math.max(from, to) / step) - first + 1 }, (_, i) => (first + i) * step).map(
    (value) => ({
      text: brief(value, 5).replace(/\.?0+e/, "e"),
      fraction: (value - from) / (to - from),
    }),
  );
}

/**
 * Draws the ticks below and left of a box.
 * @param {CanvasRenderingContext2D} pen @param {Box} box
 * @param {number[]} across the values at its left and right @param {number[]} down those at its top and bottom @param {string} label
 */
export function axes(pen, box, across, down, label) {
  const bottom = box.top + box.height;
  pen.textAlign = "center";
  for (const { text, fraction } of ticks(across[0], across[1], box.width / 55)) {
    pen.fillRect(box.left + fraction * box.width, bottom, 1, 4);
    pen.fillText(text, box.left + fraction * box.width, bottom + 11);
  }
  pen.fillText(label, box.left + box.width / 2, bottom + 25);
  pen.textAlign = "right";
  for (const { text, fraction } of ticks(down[0], down[1], box.height / 32)) {
    pen.fillRect(box.left - 4, box.top + fraction * box.height, 4, 1);
    pen.fillText(text, box.left - 6, box.top + fraction * box.height);
  }
}

/** @param {number[]} values */
function padded(values) {
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  const margin = 0.08 * (high - low || Math.abs(high) || 1);
  return [low === 0 ? 0 : low - margin, high + margin];
}

/** Plots curves of points [x, y], each in the colour of its mark. @param {HTMLCanvasElement} canvas @param {number[][][]} curves @param {string} label @param {number[]} marks */
export function plot(canvas, curves, label, marks) {
  if (!redraws.has(canvas)) resizes.observe(canvas);
  redraws.set(canvas, () => plot(canvas, curves, label, marks));
  const pen = freshPen(canvas);
  const points = curves.flat();
  if (points.length === 0) return;
  const [left, right] = padded(points.map(([x]) => x));
  // With zero in view, a constant cannot look like a change.
  const [low, high] = padded([0, ...points.map(([, y]) => y)]);
  const height = canvas.clientHeight - 40;
  const margin = 12 + Math.max(...ticks(high, low, height / 32).map(({ text }) => pen.measureText(text).width));
  const box = { left: margin, top: 8, width: canvas.clientWidth - margin - 16, height };
  axes(pen, box, [left, right], [high, low], label);
  pen.lineWidth = 1.5;
  curves.forEach((curve, i) => {
    pen.strokeStyle = pen.fillStyle = MARKS[marks[i] % MARKS.length];
    pen.beginPath();
    for (const [x, y] of curve) {
      const [u, v] = [
        box.left + ((x - left) / (right - left)) * box.width,
        box.top + ((high - y) / (high - low)) * box.height,
      ];
      pen.lineTo(u, v);
      if (curve.length <= 40) pen.fillRect(u - 2, v - 2, 4, 4);
    }
    pen.stroke();
  });
}
