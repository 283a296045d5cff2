// Builds the page for the scan, and ties its controls to the workspace.
import { brief, control, create, element, guarded, on } from "./dom.js";
import { save, saveNpy, savePng } from "./downloads.js";
import { buildFields, buildOptions, buildSliders, buildStages, fieldValues, optionValues } from "./forms.js";
import { cancellable, follow } from "./jobs.js";
import { Keeper } from "./keeping.js";
import { memory, remember, restore } from "./memory.js";
import { ask, join, ownTab } from "./server.js";
import { Workspace } from "./workspace.js";

/** @typedef {import("./server.js").Description} Description */

/** @type {Workspace | null} */
let workspace = null;
/** @type {Keeper | null} */
let keeper = null;

/** @type {Record<string, string>} The quantities that come first, with their titles. */
const TITLES = { "": "Pressure", so2: "sO₂", thb: "Total haemoglobin", hb: "Hb", hbo2: "HbO₂" };

/** @param {Description} description */
async function show(description, reloaded = false) {
  const { name, problem, scan, scans, index } = description;
  element("stepper").hidden = scans.length === 1;
  element("scans").replaceChildren(
    ...scans.map((text, i) => create("option", { value: `${i}`, selected: i === index }, text)),
  );
  control("previous").disabled = index === 0;
  control("next").disabled = index === scans.length - 1;
  document.title = `${name} · Patina`;
  element("name").textContent = name;
  element("summary").textContent = element("summary").title = scan?.summary ?? "";
  element("problem").textContent = problem;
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
  Object.assign(control("position"), { max: scan.positions.length - 1, value: scan.position });
  element("position-text").textContent = `${scan.positions[scan.position]} mm`;
  element("position-row").hidden = scan.positions.length < 2;
  element("frame-row").hidden = element("series").hidden = element("play").hidden = scan.frames === 1;
  element("slice-row").hidden = element("projection-row").hidden = slices === 1;
  for (const id of ["wavelength-row", "quantity-row", "all-row", "spectrum-box"])
    element(id).hidden = scan.wavelengths === 1;
  const quantities = [...new Set([...Object.keys(TITLES), ...scan.quantities])].filter(
    (key) => !key || scan.quantities.includes(key),
  );
  const before = control("quantity").value;
  element("quantity").replaceChildren(
    ...quantities.map((value) => create("option", { value }, TITLES[value] ?? value)),
  );
  Object.assign(control("quantity"), {
    value: quantities.includes(before) ? before : "",
    disabled: scan.oxygen !== "",
    title: scan.oxygen,
  });
  element("area-unit").textContent = slices === 1 ? "mm²" : "mm³";

  const work = (workspace ??= connect(new Workspace(scan), description));
  work.reset(scan);
  resetSliders(work);
  if (reloaded) restore(work);
  await (keeper ??= new Keeper(work)).recall(description);
  await moved(work);
}

/** Opens another scan or setup. The page takes no input meanwhile, since it still shows the last. @param {string} route @param {object} request */
async function change(route, request) {
  element("play").ariaPressed = "false";
  element("work").inert = true;
  document.body.ariaBusy = "true";
  try {
    await show(await cancellable(ask(route, request)));
  } finally {
    element("work").inert = false;
  }
}

/** Steps through the frames as fast as they come, up to ten a second, until it is pressed again. @param {Workspace} work */
async function play(work) {
  const playing = () => element("play").ariaPressed === "true";
  element("play").ariaPressed = String(!playing());
  while (playing()) {
    control("frame").value = `${(work.shown().frame + 1) % work.scan.frames}`;
    await Promise.all([moved(work), new Promise((resolve) => setTimeout(resolve, 100))]);
  }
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
  for (const id of ["frame", "slice", "wavelength", "quantity", "envelope", "projection"])
    on(id, "input", () => moved(work));
  for (const id of ["contrast", "decibels", "map", "so2-low", "so2-high", "threshold", "gain", "ruler"])
    on(id, "input", () => work.repaint());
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
  const run = async (title = "", more = {}) => {
    const [settings, fields] = [optionValues(form()), work.tuning()];
    /** @type {import("./server.js").Made} */
    const made = await follow("run", {
      ...work.shown(),
      all: control("all").checked,
      fields,
      solver: form().name,
      stages: ticked(),
      settings,
      ...more,
    });
    const values = Object.entries({ ...settings, ...fields }).map(([key, value]) => `, ${key} ${value}`);
    const label = `${++memory.runs}: ${title}${made.solver}${values.join("")}, residual ${brief(made.residual, 2)}`;
    work.keep(label, made, mostKept);
    element("job").textContent =
      made.notes.filter((note) => /new to the weights|^Found|^Nothing found of a body/.test(note)).join(" ") || "Done.";
    await work.update();
    return label;
  };
  on("solve", "submit", () => run());
  on("calibrate", "click", async () => {
    work.offer([await run("before, ", { calibrate: false }), await run("calibrated, ", { calibrate: true })]);
    await work.update();
  });
  on("play", "click", () => play(work));

  on("export-figure", "click", () => savePng("figure.png", chosen(work).pane.figure(work.regions.shapes())));
  on("export-png", "click", () => savePng("image.png", chosen(work).pane.canvas));
  on("export-npy", "click", () => saveNpy("shown.npy", chosen(work).scene.plane));
  on("export-table", "click", async () => save("regions.csv", (await series(work)).csv));
  on("export-setup", "click", async () => {
    const regions = work.regions.all.length > 0;
    const { files, command } = await ask("reproduce", { ...work.shown(), id: chosen(work).made.id, regions });
    if (regions) await keeper?.download();
    Object.entries(files).forEach(([name, text]) => save(name, text));
    Object.assign(control("command"), { value: command, hidden: false }).select();
  });
  return work;
}

buildFields();
const reopen = () =>
  change("open", {
    fields: { ...fieldValues(), ...(!element("position-row").hidden && { position: control("position").value }) },
  });
on("open", "submit", reopen);
on("position", "change", reopen);
for (const [id, by] of Object.entries({ previous: -1, scans: 0, next: 1 })) {
  on(id, by ? "click" : "change", () => change("step", { index: Number(control("scans").value) + by }));
}
addEventListener("pagehide", () => remember(workspace));
on("stop", "click", () => ask("cancel"));
guarded(async () => {
  const description = await join(memory.tab);
  await show(description, ownTab() === memory.tab);
})();
