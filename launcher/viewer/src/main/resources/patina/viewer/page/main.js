// Ties the page's controls together, and starts it. Each module that is imported here follows the state by itself.
import "./setup.js";
import "./calibration.js";
import { control, create, element } from "./dom.js";
import { guarded, on } from "./errors.js";
import { measureAll } from "./exports.js";
import { newest, start, watch, whenDone } from "./jobs.js";
import { memory, restore } from "./memory.js";
import { ask, coalesced, join, place } from "./server.js";
import { setSliders, tuning } from "./sliders.js";
import { choice } from "./solvers.js";
import { adopt, change, facts, state, whenChanged } from "./state.js";
import { shown } from "./toolbar.js";
import { current, regions, repaint, showLive, showResults, update, zoom } from "./workspace.js";

const PLAY_MILLISECONDS = 100;

const playing = () => element("play").ariaPressed === "true";

/** Steps through the frames as fast as they come, up to ten a second, until it is pressed again. */
const play = coalesced(async () => {
  while (playing() && state.scan) {
    control("frame").value = `${(shown().frame + 1) % facts().frames}`;
    await Promise.all([update(), new Promise((resolve) => setTimeout(resolve, PLAY_MILLISECONDS))]);
  }
});

const moveStage = coalesced(async () => {
  const fields = Object.fromEntries(facts().form.map(({ key, value }) => [key, value]));
  try {
    await change("open", { fields, position: control("position").value });
  } catch (error) {
    control("position").value = `${facts().position}`;
    throw error;
  }
});

whenChanged((before) => {
  const { name, scan, scans, index } = state;
  element("stepper").hidden = scans.length === 1;
  element("name").hidden = scans.length > 1;
  if (!before) element("scans").replaceChildren(...scans.map((text, i) => create("option", { value: `${i}` }, text)));
  Object.assign(control("scans"), { value: `${index}`, title: scans[index] });
  control("previous").disabled = index === 0;
  control("next").disabled = index === scans.length - 1;
  document.title = `${name} · Patina`;
  element("name").textContent = name;
  element("work").hidden = element("controls").hidden = element("notes-box").hidden = !scan;
  if (!scan) element("summary").textContent = element("warning").textContent = "";
  if (before?.index !== index) element("play").ariaPressed = "false";
});

whenDone(({ id }) => {
  showResults(id);
  return update();
});

for (const [id, by] of Object.entries({ previous: -1, scans: 0, next: 1 }))
  on(id, by ? "click" : "change", "step", () => change("step", { to: Number(control("scans").value) + by }));
on("position", "change", "position", moveStage);
for (const id of ["frame", "slice", "wavelength", "quantity", "projection", "gain"])
  element(id).addEventListener("input", () => update());
for (const id of ["contrast", "decibels", "map", "so2-low", "so2-high", "threshold", "ruler"])
  element(id).addEventListener("input", repaint);
for (const [id, by] of Object.entries({ "zoom-in": 1.5, "zoom-out": 1 / 1.5, "zoom-fit": 0 }))
  element(id).addEventListener("click", () => zoom(by));
element("play").addEventListener("click", () => {
  element("play").ariaPressed = String(!playing());
  showLive();
  play();
});
element("focus").addEventListener("tuned", () => {
  showLive();
  update();
});
element("reset").addEventListener("click", () => {
  setSliders({});
  update();
});
element("draw").addEventListener("click", () => {
  regions.setDrawing(regions.sketch === null);
  current()?.side.views[0].pane.canvas.focus();
});
// Another tab may have changed the regions meanwhile.
addEventListener("focus", () => state && update());

const order = () => ({ ...shown(), ...choice(), fields: tuning() });
on("solve", "submit", "run", () => start("run", order()));
on("calibrate", "click", "run", () => start("calibrate", order()));
on("series", "click", "series", measureAll);
on("regions-box", "edited", "series", async () => {
  if (newest?.kind !== "series" || newest.state !== "running") return;
  await ask("cancel");
  await update();
  if (regions.here().length) await measureAll();
});
on("stop", "click", "stop", () => ask("stop"));

guarded("start", async () => {
  const description = await join(memory.tab);
  if (place.tab !== memory.tab) Object.assign(memory, { lastJob: 0, tuning: {}, beforeCalibration: {} });
  adopt(description);
  restore();
  await update();
  // The regions' names are there only now.
  restore();
  await watch();
})();
