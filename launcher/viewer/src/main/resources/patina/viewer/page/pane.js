// One picture with its axes, colour bar and marks. Places count in pixels, with a pixel's centre at whole numbers.
import { MARKS } from "./colours.js";
import { brief, create } from "./dom.js";
import { axes, freshPen } from "./plots.js";

/**
 * @typedef {import("./server.js").Axis} Axis
 * @typedef {{row: number, column: number}} Place
 * @typedef {import("./colours.js").Painted & {plane: import("./server.js").Plane, down: Axis, across: Axis, units: string[], isImage: boolean}} Scene
 * @typedef {{corners: Place[], holes?: Place[][], mark: number, open?: boolean}} Shape
 */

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
  source = create("select", { ariaLabel: "What this pane shows" });
  canvas = create("canvas", {
    tabIndex: 0,
    role: "application",
    ariaLabel: "Picture. Arrows move the cursor, plus and minus zoom, Enter picks a pixel.",
  });
  readout = create("div", { className: "readout", role: "status" });
  zoom = new Zoom();
  /** @type {Scene | null} */
  scene = null;
  /** @type {Place | null} */
  cursor = null;
  /** @type {Place[]} The ends of the ruler. */
  ruler = [];
  /** What stands in for a missing scene. */
  message = "";
  box = { left: 0, top: 0, width: 1, height: 1 };

  /** @param {HTMLElement} section */
  constructor(section) {
    this.section = section;
    section.append(this.source, this.canvas, this.readout);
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
    const { plane, picture, down, across, units, isImage } = this.scene;
    const room = { width: Math.max(20, clientWidth - 104), height: Math.max(20, clientHeight - 52) };
    const scale = Math.min(room.width / plane.columns, room.height / plane.rows);
    const [width, height] = isImage ? [scale * plane.columns, scale * plane.rows] : [room.width, room.height];
    const box = (this.box = {
      left: 38 + (room.width - width) / 2,
      top: 20 + (room.height - height) / 2,
      width,
      height,
    });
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
    pen.fillText(titled(down, units[0]), box.left - 34, box.top - 12);
    this.drawBar(pen, this.scene);
    pen.beginPath();
    pen.rect(box.left, box.top, width, height);
    pen.clip();
    this.drawMarks(pen, isImage ? shapes : [], (place) => {
      const [y, x] = this.fractions(place);
      return [box.left + ((x - left) / span) * width, box.top + ((y - top) / span) * height];
    });
  }

  /** Returns the whole scene with its axes and colour bar, at three dots or more for each pixel. @param {Shape[]} shapes */
  figure(shapes) {
    const { rows = 1, columns = 1 } = this.scene?.plane ?? {};
    const section = create("section");
    const copy = Object.assign(new Pane(section), { scene: this.scene, ruler: this.ruler });
    const scale = 420 / Math.max(rows, columns);
    Object.assign(copy.canvas.style, {
      position: "fixed",
      width: `${scale * columns + 104}px`,
      height: `${scale * rows + 52}px`,
    });
    document.body.append(section);
    copy.draw(shapes, Math.max(3, Math.ceil(3 / scale)));
    section.remove();
    return copy.canvas;
  }

  /** @param {CanvasRenderingContext2D} pen @param {Scene} scene */
  drawBar(pen, { colours, low, high, unit }) {
    const { top, height } = this.box;
    const left = this.box.left + this.box.width + 8;
    pen.fillText(unit, left, top - 12);
    pen.fillText(brief(high, 2), left + 14, top + 4);
    pen.fillText(brief(low, 2), left + 14, top + height - 4);
    colours.forEach((colour, i) => {
      pen.fillStyle = `rgb(${colour.join(" ")})`;
      pen.fillRect(left, top + ((255 - i) / 256) * (height - 1), 10, height / 256 + 1);
    });
  }

  /** @param {CanvasRenderingContext2D} pen @param {Shape[]} shapes @param {(place: Place) => [number, number]} onCanvas */
  drawMarks(pen, shapes, onCanvas) {
    pen.lineWidth = 1.5;
    for (const { corners, holes = [], mark, open } of [...shapes, { corners: this.ruler, mark: 3, open: true }]) {
      pen.strokeStyle = MARKS[mark % MARKS.length];
      for (const ring of [corners, ...holes]) {
        pen.beginPath();
        ring.forEach((corner) => pen.lineTo(...onCanvas(corner)));
        if (!open) pen.closePath();
        pen.stroke();
      }
    }
    if (this.ruler.length && this.scene) {
      const [from, to] = this.ruler;
      const length = Math.hypot(to.row - from.row, to.column - from.column) * Math.abs(this.scene.down.step);
      const [x, y] = onCanvas(to);
      pen.fillStyle = MARKS[3];
      pen.fillText(`${brief(length)} mm`, x + 8, y);
    }
    if (this.cursor) {
      pen.strokeStyle = "#5cc7b2";
      pen.beginPath();
      pen.arc(...onCanvas(this.cursor), 6, 0, 2 * Math.PI);
      pen.stroke();
    }
  }
}
