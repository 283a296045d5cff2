// Saves what is on screen. All of it comes from the current result and its plan.
import { control, element, save } from "./dom.js";
import { on } from "./errors.js";
import { start } from "./jobs.js";
import { courseOf } from "./measures.js";
import { ask } from "./server.js";
import { state } from "./state.js";
import { shown } from "./toolbar.js";
import { current, marks, regions, update } from "./workspace.js";

/** What the command on screen was made for. */
let exported = "";

/** Returns the current image, once the page has caught up with its controls. */
async function chosen() {
  await update();
  const now = current();
  if (!now?.view.painter) throw new Error("No image is on screen.");
  return { ...now, painter: now.view.painter };
}

const keyOfScreen = () => JSON.stringify([current()?.view.key, regions.listing.version]);

/** Returns a file's name that says which slice or projection it holds. @param {string} name @param {string} part */
const named = (name, part) => (part ? `${name}-${part.split(",")[0].replaceAll(" ", "-")}` : name);

/** @param {string} name @param {import("./server.js").Plane} plane */
function saveNpy(name, { rows, columns, values }) {
  const header = `{'descr': '<f4', 'fortran_order': False, 'shape': (${rows}, ${columns})}`.padEnd(117) + "\n";
  const start = [new Uint8Array([0x93]), "NUMPY", new Uint8Array([1, 0, header.length, 0])];
  save(`${name}.npy`, ...start, header, new Float32Array(values));
}

/** @param {string} name @param {HTMLCanvasElement} canvas */
function savePng(name, canvas) {
  canvas.toBlob((picture) => picture && save(`${name}.png`, picture));
}

/** Measures the regions in every frame, by the current result's plan. */
export async function measureAll() {
  await start("series", { id: (await chosen()).made.id });
}

on("export-png", "click", "export", async () => {
  const { view, painter } = await chosen();
  savePng(named("image", painter.part), view.pane.canvas);
});
on("export-figure", "click", "export", async () => {
  const { view, painter } = await chosen();
  savePng(named("figure", painter.part), view.pane.figure(marks(view).filter(({ mark }) => mark >= 0)));
});
on("export-npy", "click", "export", async () => {
  const { painter } = await chosen();
  saveNpy(named("shown", painter.part), painter.image);
});
on("export-table", "click", "export", async () => {
  const before = state.course?.job;
  await measureAll();
  const course = courseOf(regions);
  if (course && course.job !== before) save("regions.csv", course.csv);
});
on("export-setup", "click", "export", async () => {
  const { made, view, painter } = await chosen();
  const key = keyOfScreen();
  const { quantity, wavelength, gain } = shown();
  const { command, files, where } = await ask("export", {
    id: made.id,
    wavelength,
    quantity: view.coloured && quantity === "so2" ? "thb" : quantity,
  });
  Object.entries(files).forEach(([name, text]) => save(name, text));
  exported = key;
  const picking = gain && painter.part.startsWith("maximum") ? `, picked under a gain of ${gain} dB/cm` : "";
  element("command-text").textContent =
    `The image on screen is ${where}${painter.part ? `: its ${painter.part}${picking}` : ""}.`;
  element("command-box").hidden = exported !== keyOfScreen();
  Object.assign(control("command"), { value: command }).select();
});

element("work").addEventListener("drawn", () => {
  element("export-text").textContent = current() ? `the ${current()?.side.section.id} image` : "";
  if (exported !== keyOfScreen()) {
    element("command-box").hidden = true;
    control("command").value = "";
  }
});
