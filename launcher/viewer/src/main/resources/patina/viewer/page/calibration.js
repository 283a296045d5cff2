// The scan's calibration: what was found, its evidence and its caveats, and its plan as a file.
import { speeds } from "./colours.js";
import { brief, control, create, element, save } from "./dom.js";
import { guarded, on } from "./errors.js";
import { start, whenDone } from "./jobs.js";
import { memory } from "./memory.js";
import { Pane } from "./pane.js";
import { ask, plane, upload } from "./server.js";
import { setSliders } from "./sliders.js";
import { change, facts, state, stem, whenChanged } from "./state.js";
import { shown } from "./toolbar.js";
import { showLive, update } from "./workspace.js";

const pane = new Pane(element("speeds-readout"));
Object.assign(pane.canvas, { role: "img", tabIndex: -1, ariaLabel: "The sound speeds, with the outline in white" });
element("speeds").prepend(pane.canvas);
new ResizeObserver(() => pane.draw([])).observe(pane.canvas);
pane.canvas.addEventListener("pointermove", (event) => pane.report(pane.pixelAt(pane.placeOf(event))));

/** @param {import("./server.js").Found} found */
function item({ summary, caveat, before, after }) {
  const evidence = before === null ? [] : [`The residual goes from ${brief(before)} to ${brief(after)}.`];
  const doubt = caveat ? [create("strong", {}, `But ${caveat}.`)] : [];
  return create("li", {}, ...[summary, ...evidence, ...doubt].flatMap((part) => [part, " "]));
}

/** @param {import("./server.js").Calibration} calibration */
async function showMap({ speeds: title }) {
  const [down, across] = facts().axes.slice(-2);
  const [map, body] = await Promise.all([plane("medium", {}), plane("medium", { outline: true })]);
  pane.scene = {
    ...speeds(map, body),
    plane: map,
    down,
    across,
    units: ["mm", "mm"],
    title: `Sound speed: ${title}`,
    isImage: true,
    takesRegions: false,
  };
  pane.draw([]);
}

whenChanged(() => {
  const calibration = state.scan?.calibration;
  element("calibrated").hidden = control("drop").disabled = control("save-plan").disabled = !calibration;
  element("calibration-text").textContent = calibration ? "in use until you drop it" : "none";
  if (!calibration) return;
  const { findings, hasOutline } = calibration;
  element("found").replaceChildren(...findings.filter(({ used }) => used).map(item));
  element("rejected").replaceChildren(...findings.filter(({ used }) => !used).map(item));
  element("rejected-box").hidden = findings.every(({ used }) => used);
  element("speeds").hidden = !hasOutline && !facts().speedIsMap;
  if (!element("speeds").hidden) guarded("map", showMap)(calibration);
});

// A calibration holds what the sliders said when it began, and they come back when it is dropped.
whenDone(({ kind, id }) => {
  const own = state.results.filter(({ job, position }) => job === id && position === state.scan?.position);
  if (kind === "load-plan" ? own.length > 0 : kind === "calibrate" && own.length > 1) {
    memory.beforeCalibration = { ...memory.beforeCalibration, ...memory.tuning };
    setSliders({});
  }
});

on("drop", "click", "calibration", async () => {
  await change("drop");
  setSliders({ ...memory.beforeCalibration, ...memory.tuning });
  memory.beforeCalibration = {};
  showLive();
  await update();
});
on("save-plan", "click", "export", async () => save(`${stem()}.plan.json`, (await ask("save-plan")).text));
on("load-plan", "click", "plan", () => element("plan-file").click());
on("plan-file", "change", "plan", async () => {
  const file = await upload(control("plan-file"));
  if (file) await start("load-plan", { ...file, ...shown(), all: control("all").checked });
});
