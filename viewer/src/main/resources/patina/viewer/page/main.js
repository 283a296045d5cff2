// Builds the page for the scan, and ties its controls to the workspace.
import { brief, control, create, element, guarded, on } from "./dom.js";
import { save, saveNpy, savePng } from "./downloads.js";
import { buildFields, buildOptions, buildSliders, buildStages, fieldValues, optionValues } from "./forms.js";
import { cancellable, follow } from "./jobs.js";
import { ask, join } from "./server.js";
import { Workspace } from "./workspace.js";

/** @typedef {import("./server.js").Description} Description */

/** @type {Workspace | null} */
let workspace = null;

/** @param {Description} description */
async function show(description) {
  const { name, problem, scan } = description;
  document.title = `${name} · Patina`;
  element("name").textContent = name;
  element("summary").textContent = element("summary").title = scan?.summary ?? "";
  element("problem").textContent = problem && `This file does not say enough. ${problem}`;
  element("work").hidden = element("controls").hidden = element("notes-box").hidden = !scan;
  element("setup").toggleAttribute("open", !scan);
  if (!scan) return;

  const slices = scan.shape.length === 3 ? scan.shape[0] : 1;
  Object.assign(control("frame"), { max: scan.frames - 1, value: 0 });
  Object.assign(control("slice"), { max: slices - 1, value: slices >> 1 });
  const wavelengths = Array.from({ length: scan.wavelengths }, (_, w) =>
    scan.nanometres.length ? `${scan.nanometres[w]} nm` : `${w}`,
  );
  element("wavelength").replaceChildren(...wavelengths.map((text, w) => create("option", { value: `${w}` }, text)));
  element("frame-row").hidden = element("series").hidden = scan.frames === 1;
  element("slice-row").hidden = slices === 1;
  for (const id of ["wavelength-row", "quantity-row", "all-row", "spectrum-box"])
    element(id).hidden = scan.wavelengths === 1;
  Object.assign(control("quantity"), { value: "", disabled: scan.oxygen !== "", title: scan.oxygen });
  element("area-unit").textContent = slices === 1 ? "mm²" : "mm³";

  const work = (workspace ??= connect(new Workspace(scan), description));
  work.reset(scan);
  resetSliders(work);
  await moved(work);
}

/** @param {Workspace} work */
function resetSliders(work) {
  work.tuning = buildSliders(work.scan, guarded(work.update));
}

/** @param {Workspace} work */
function moved(work) {
  const { frame, slice } = work.shown();
  const { seconds, axes } = work.scan;
  element("frame-text").textContent = seconds.length ? `${frame} · ${brief(seconds[frame])} s` : `${frame}`;
  element("slice-text").textContent = `${axes[0].name} ${brief(axes[0].first + slice * axes[0].step)} mm`;
  return work.update();
}

/** @param {Workspace} work */
function chosen(work) {
  const current = work.current();
  if (!current?.pane.scene) throw new Error("No image is on screen.");
  return { ...current, scene: current.pane.scene };
}

/** Measures the regions in every frame, as the chosen image was made. @param {Workspace} work */
async function series(work) {
  const { id } = chosen(work).made;
  const request = { id, regions: work.regions.all };
  const known = work.series?.id === id ? work.series.measured : null;
  const measured = known ?? (await (work.scan.frames > 1 ? follow("series", request) : ask("measure", request)));
  work.series = { id, measured };
  await work.update();
  return measured;
}

/** @param {Workspace} work @param {Description} description */
function connect(work, { solvers, stages, mostKept }) {
  for (const id of ["frame", "slice", "wavelength", "quantity", "envelope"]) on(id, "input", () => moved(work));
  for (const id of ["contrast", "decibels"]) on(id, "input", () => work.repaint());
  for (const [id, by] of Object.entries({ "zoom-in": 1.5, "zoom-out": 1 / 1.5, "zoom-fit": 0 })) {
    on(id, "click", () => {
      [work.imageZoom, ...(by ? [] : [work.tracesZoom])].forEach((zoom) => zoom.about(by));
      work.draw();
    });
  }
  on("reset", "click", () => {
    resetSliders(work);
    return work.update();
  });
  on("draw", "click", () => {
    work.regions.setDrawing(work.regions.sketch === null);
    chosen(work).pane.canvas.focus();
  });
  on("series", "click", () => series(work));

  const form = () => solvers.find(({ name }) => name === control("solver").value) ?? solvers[0];
  element("solver").replaceChildren(...solvers.map(({ name }) => create("option", {}, name)));
  buildOptions(form());
  on("solver", "change", () => buildOptions(form()));
  on("cancel", "click", () => ask("cancel"));
  const ticked = buildStages(stages);
  let runs = 0;
  on("solve", "submit", async () => {
    const [settings, fields] = [optionValues(form()), work.tuning()];
    /** @type {import("./server.js").Made} */
    const made = await follow("run", {
      ...work.shown(),
      all: control("all").checked,
      fields,
      solver: form().name,
      stages: ticked(),
      settings,
    });
    const values = Object.entries({ ...settings, ...fields }).map(([key, value]) => `, ${key} ${value}`);
    work.keep(`${++runs}: ${made.solver}${values.join("")}, residual ${brief(made.residual, 2)}`, made, mostKept);
    element("job").textContent = made.notes.filter((note) => /new to the weights/.test(note)).join(" ") || "Done.";
    await work.update();
  });

  on("export-png", "click", () => savePng("image.png", chosen(work).pane.canvas));
  on("export-npy", "click", () => saveNpy("shown.npy", chosen(work).scene.plane));
  on("export-table", "click", async () => save("regions.csv", (await series(work)).csv));
  on("export-setup", "click", async () => {
    const { setup, command } = await ask("reproduce", { ...work.shown(), id: chosen(work).made.id });
    save("setup.toml", setup);
    Object.assign(control("command"), { value: command, hidden: false }).select();
  });
  return work;
}

buildFields();
on("open", "submit", async () => show(await cancellable(ask("open", { fields: fieldValues() }))));
on("stop", "click", () => ask("cancel"));
guarded(async () => {
  await join();
  await show(await ask("describe"));
})();
