// One picture with its axes, colour bar and marks. Places count in pixels, with a pixel's centre at whole numbers, and points in mm.
import { MARKS } from "./colours.js";
import { brief, create } from "./dom.js";
import { axes, freshPen } from "./plots.js";

/**
 * @typedef {import("./server.js").Axis} Axis
 * @typedef {import("./server.js").Point} Point
 * @typedef {{row: number, column: number}} Place
 * @typedef {import("./colours.js").Painted & {plane: import("./server.js").Plane, down: Axis, across: Axis, units: string[],
 *   title: string, isImage: boolean, takesRegions: boolean}} Scene
 * @typedef {{rings: Point[][], mark: number, open?: boolean}} Shape
 */

/** The room round a picture, for its axes, its title and its colour bar. */
const MARGIN = { left: 40, right: 64, top: 34, bottom: 32 };

/** The part of a picture that is shown. Panes of images share one, so that they move together. */
export class Zoom {
  factor = 1;
  /** The middle of what is shown, as fractions of the picture's height and width. */
  centre = [0.5, 0.5];

  /** @param {number} factor @param {number[]} centre */
  set(factor, centre) {
    this.factor = Math.max(1, Math.min(32, factor));
    const half = 0.5 / this.factor;
    this.centre = centre.map((fraction) => Math.max(half, Math.min(1 - half, fraction)));
  }

  /** Zooms so that a point, given as fractions, stays where it is. @param {number} by @param {number[]} fixed */
  about(by, fixed = this.centre) {
    const ratio = this.factor / Math.max(1, Math.min(32, this.factor * by));
    this.set(
      this.factor * by,
      fixed.map((fraction, i) => fraction + (this.centre[i] - fraction) * ratio),
    );
  }
}

export class Pane {
  canvas = create("canvas", {
    tabIndex: 0,
    role: "application",
    ariaLabel: "Picture. Arrows move the cursor, plus and minus zoom, Enter picks a pixel.",
  });
  zoom = new Zoom();
  /** @type {Scene | null} */
  scene = null;
  /** @type {Place | null} */
  cursor = null;
  /** @type {Point[]} The ends of the ruler. */
  ruler = [];
  /** What stands in for a missing scene. */
  message = "";
  box = { left: 0, top: 0, width: 1, height: 1 };

  /** @param {HTMLElement} readout where it tells of the pixel under the pointer */
  constructor(readout) {
    this.readout = readout;
  }

  /** @param {Place} place @returns {Point} */
  pointAt({ row, column }) {
    const { across, down } = /** @type {Scene} */ (this.scene);
    return { x: across.first + column * across.step, y: down.first + row * down.step };
  }

  /** Returns the place under a pointer. @param {MouseEvent} event @returns {Place} */
  placeOf(event) {
    const { rows = 1, columns = 1 } = this.scene?.plane ?? {};
    const { left, top } = this.canvas.getBoundingClientRect();
    const inBox = [
      (event.clientY - top - this.box.top) / this.box.height,
      (event.clientX - left - this.box.left) / this.box.width,
    ];
    const [down, across] = inBox.map((fraction, i) => this.zoom.centre[i] + (fraction - 0.5) / this.zoom.factor);
    return { row: down * rows - 0.5, column: across * columns - 0.5 };
  }

  /** Returns a place as fractions of the picture's height and width. @param {Place} place */
  fractions(place) {
    const { rows = 1, columns = 1 } = this.scene?.plane ?? {};
    return [(place.row + 0.5) / rows, (place.column + 0.5) / columns];
  }

  /** Returns the pixel at a place, unless that lies outside. @param {Place} place */
  pixelAt(place) {
    const inside = this.fractions(place).every((fraction) => fraction >= 0 && fraction < 1);
    return inside ? { row: Math.round(place.row), column: Math.round(place.column) } : null;
  }

  /** Says a pixel's coordinates and value. @param {Place | null} pixel */
  report(pixel) {
    if (!this.scene || !pixel || !this.pixelAt(pixel)) {
      this.readout.textContent = "";
      return;
    }
    const { plane, across, down, units } = this.scene;
    const along = (/** @type {Axis} */ axis, /** @type {number} */ index) =>
      `${axis.name} ${Number((axis.first + index * axis.step).toFixed(3))}`;
    const value = brief(plane.values[pixel.row * plane.columns + pixel.column], 4);
    this.readout.textContent = `${along(across, pixel.column)} ${units[1]} · ${along(down, pixel.row)} ${units[0]} · value ${value}`;
  }

  /** @param {Shape[]} shapes */
  draw(shapes, density = devicePixelRatio) {
    const pen = freshPen(this.canvas, density);
    const { clientWidth, clientHeight } = this.canvas;
    if (!this.scene) {
      pen.textAlign = "center";
      pen.fillText(this.message, clientWidth / 2, clientHeight / 2, clientWidth - 20);
      return;
    }
    const { plane, picture, down, across, units, title, isImage } = this.scene;
    const room = {
      width: Math.max(20, clientWidth - MARGIN.left - MARGIN.right),
      height: Math.max(20, clientHeight - MARGIN.top - MARGIN.bottom),
    };
    const scale = Math.min(room.width / plane.columns, room.height / plane.rows);
    const [width, height] = isImage ? [scale * plane.columns, scale * plane.rows] : [room.width, room.height];
    const box = (this.box = {
      left: MARGIN.left + (room.width - width) / 2,
      top: MARGIN.top + (room.height - height) / 2,
      width,
      height,
    });
    pen.textAlign = "center";
    pen.fillText(title, clientWidth / 2, box.top - 26, clientWidth - 4);
    const [top, left] = this.zoom.centre.map((fraction) => fraction - 0.5 / this.zoom.factor);
    const span = 1 / this.zoom.factor;
    pen.imageSmoothingEnabled = !isImage || scale * this.zoom.factor < 4;
    pen.drawImage(
      picture,
      left * plane.columns,
      top * plane.rows,
      span * plane.columns,
      span * plane.rows,
      box.left,
      box.top,
      width,
      height,
    );
    const ends = (/** @type {Axis} */ axis, /** @type {number} */ from, /** @type {number} */ size) =>
      [from, from + span].map((fraction) => axis.first + (fraction * size - 0.5) * axis.step);
    const titled = (/** @type {Axis} */ axis, /** @type {string} */ unit) =>
      unit ? `${axis.name} (${unit})` : axis.name;
    axes(pen, box, ends(across, left, plane.columns), ends(down, top, plane.rows), titled(across, units[1]));
    pen.textAlign = "left";
    pen.fillText(titled(down, units[0]), box.left - 36, box.top - 11);
    this.drawBar(pen, this.scene);
    pen.beginPath();
    pen.rect(box.left, box.top, width, height);
    pen.clip();
    this.drawMarks(pen, shapes, ({ x, y }) => {
      const [v, u] = this.fractions({ row: (y - down.first) / down.step, column: (x - across.first) / across.step });
      return [box.left + ((u - left) / span) * width, box.top + ((v - top) / span) * height];
    });
  }

  /** Returns the whole scene with its axes and colour bar, at three dots or more for each pixel. @param {Shape[]} shapes */
  figure(shapes) {
    const { rows = 1, columns = 1 } = this.scene?.plane ?? {};
    const copy = Object.assign(new Pane(this.readout), { scene: this.scene, ruler: this.ruler });
    const scale = 420 / Math.max(rows, columns);
    Object.assign(copy.canvas.style, {
      position: "fixed",
      width: `${scale * columns + MARGIN.left + MARGIN.right}px`,
      height: `${scale * rows + MARGIN.top + MARGIN.bottom}px`,
    });
    document.body.append(copy.canvas);
    copy.draw(shapes, Math.max(3, Math.ceil(3 / scale)));
    copy.canvas.remove();
    return copy.canvas;
  }

  /** @param {CanvasRenderingContext2D} pen @param {Scene} scene */
  drawBar(pen, { colours, low, high, unit }) {
    const { top, height } = this.box;
    const left = this.box.left + this.box.width + 8;
    const digits = unit === "m/s" ? 4 : 2;
    pen.fillText(unit, left, top - 11);
    pen.fillText(brief(high, digits), left + 14, top + 4);
    pen.fillText(brief(low, digits), left + 14, top + height - 4);
    colours.forEach((colour, i) => {
      pen.fillStyle = `rgb(${colour.join(" ")})`;
      pen.fillRect(left, top + ((255 - i) / 256) * (height - 1), 10, height / 256 + 1);
    });
  }

  /** Returns the ruler's length in words, or an empty text. */
  measured() {
    const [from, to] = this.ruler;
    return from ? `${brief(Math.hypot(to.x - from.x, to.y - from.y))} mm` : "";
  }

  /** @param {CanvasRenderingContext2D} pen @param {Shape[]} shapes @param {(point: Point) => [number, number]} onCanvas */
  drawMarks(pen, shapes, onCanvas) {
    pen.lineWidth = 1.5;
    for (const { rings, mark, open } of [...shapes, { rings: [this.ruler], mark: 3, open: true }]) {
      pen.strokeStyle = mark < 0 ? "#ffffff55" : MARKS[mark % MARKS.length];
      for (const ring of rings) {
        pen.beginPath();
        ring.forEach((corner) => pen.lineTo(...onCanvas(corner)));
        if (!open) pen.closePath();
        pen.stroke();
      }
    }
    if (this.ruler.length) this.drawLabel(pen, this.measured(), onCanvas(this.ruler[1]));
    if (this.cursor) {
      pen.strokeStyle = "#5cc7b2";
      pen.beginPath();
      pen.arc(...onCanvas(this.pointAt(this.cursor)), 6, 0, 2 * Math.PI);
      pen.stroke();
    }
  }

  /** Writes on a dark ground near a spot, and wholly within the picture. @param {CanvasRenderingContext2D} pen @param {string} text @param {number[]} spot */
  drawLabel(pen, text, [x, y]) {
    const { left, top, width, height } = this.box;
    const length = pen.measureText(text).width + 6;
    const u = Math.max(left, Math.min(left + width - length, x + 8));
    const v = Math.max(top, Math.min(top + height - 16, y - 8));
    pen.fillStyle = "black";
    pen.fillRect(u, v, length, 16);
    pen.fillStyle = "white";
    pen.fillText(text, u + 3, v + 8);
  }
}
