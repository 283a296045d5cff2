// The sliders for the focus. The values that the user has moved last for as long as the scan is open.
import { control, create, element } from "./dom.js";
import { memory } from "./memory.js";
import { facts, state, whenChanged } from "./state.js";

const round = (/** @type {number} */ value) => Number(value.toPrecision(6));

/** Returns the sliders at the scan's own values. */
function own() {
  const { dt, band, speed, timeZero, phase } = facts();
  const nyquist = 0.5e-6 / dt;
  const [low = 0, high = nyquist] = band.map((hertz) => Math.min(nyquist, hertz * 1e-6));
  const fine = 10 ** Math.floor(Math.log10(nyquist / 500));
  /** @type {[string, string, number, number, number, number][]} */
  const table = [
    ["speed", "Sound speed (m/s)", speed, Math.round(0.9 * speed), Math.round(1.1 * speed), 1],
    ["zero", "Time zero (samples)", timeZero, Math.round(timeZero) - 50, Math.round(timeZero) + 50, 0.25],
    ["low", "Band from (MHz)", low, 0, Math.max(low, nyquist / 5), fine],
    ["high", "Band to (MHz)", high, Math.ceil(nyquist / 50 / fine) * fine, nyquist, fine],
    ["phase", "Phase (degrees)", phase, -180, 180, 1],
  ];
  return table.map(([id, label, value, min, max, step]) => ({
    id,
    label,
    value: round(value),
    limits: { min: `${round(min)}`, max: `${round(max)}`, step: `${step}` },
  }));
}

/** Builds the sliders with some values in place of the scan's own. @param {import("./memory.js").Tuning} moved */
export function setSliders(moved) {
  memory.tuning = moved;
  element("sliders").replaceChildren(
    ...own().flatMap(({ id, label, value, limits }) => {
      const disabled = id === "speed" && facts().speedIsMap;
      const now = `${moved[id] ?? value}`;
      const number = create("input", { id: `${id}-number`, type: "number", step: "any", disabled });
      Object.assign(number, disabled ? { placeholder: "a map" } : { value: now });
      const range = create("input", { id, type: "range", ariaLabel: label, ...limits, value: now, disabled });
      for (const [from, to, type] of /** @type {const} */ ([
        [range, number, "input"],
        [number, range, "change"],
      ])) {
        from.addEventListener(type, () => {
          from.value ||= `${value}`;
          to.value = from.value;
          note(id, Number(from.value), value);
        });
      }
      return [create("label", { htmlFor: number.id }, label), number, range];
    }),
  );
  control("envelope").checked = Boolean(moved.envelope ?? facts().envelope);
}

/** @param {string} id @param {number | boolean} value @param {number | boolean} usual */
function note(id, value, usual) {
  if (value === usual) delete memory.tuning[id];
  else memory.tuning[id] = value;
  element("focus").dispatchEvent(new Event("tuned"));
}

/** Returns the sliders that were moved, as flags. */
export function tuning() {
  const moved = memory.tuning;
  const now = Object.fromEntries(own().map(({ id, value }) => [id, Number(moved[id] ?? value)]));
  return {
    ...("speed" in moved && !facts().speedIsMap && { "sound-speed": now.speed }),
    ...("zero" in moved && { "time-zero": now.zero }),
    ...(("low" in moved || "high" in moved) && {
      "band-pass": `${Math.round(now.low * 1e6)}:${Math.round(now.high * 1e6)}`,
    }),
    ...("phase" in moved && { phase: now.phase }),
    ...("envelope" in moved && { envelope: moved.envelope }),
  };
}

whenChanged((before) => {
  if (before && before.index !== state.index) memory.tuning = memory.beforeCalibration = {};
  // A rebuild would take a slider from under the user's hand, so it waits for a reason.
  if (state.scan && (before?.index !== state.index || JSON.stringify(before.scan) !== JSON.stringify(state.scan)))
    setSliders({ ...memory.tuning });
});
element("envelope").addEventListener("change", () => note("envelope", control("envelope").checked, facts().envelope));
