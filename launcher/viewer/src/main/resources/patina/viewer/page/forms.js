// The sliders, a solver's options and the scan's setup, each as the values that Patina takes.
import { control, create, element } from "./dom.js";

/** The values that a bare array may lack, with an example of each. */
const FIELDS = [
  ["sampling-rate", "Sampling rate (Hz)", "40e6"],
  ["sensor", "Sensor", "line, plane or ring"],
  ["pitch", "Pitch of a line or plane (m)", "3e-4"],
  ["radius", "Radius of a ring (m)", "0.04"],
  ["arc", "Arc of a ring (degrees)", "360"],
  ["start-angle", "First angle (degrees)", "0"],
  ["detectors", "Detectors", "128"],
  ["axes", "The array's axes", "time,detector"],
  ["waves", "Waves", "3d if measured"],
  ["size", "Size (pixels)", "256x256"],
  ["pixel", "Pixel (m)", "1e-4"],
  ["centre", "Centre (m)", "0,0.01"],
];

export function buildFields() {
  element("fields").replaceChildren(
    ...FIELDS.flatMap(([name, label, example]) => [
      create("label", { htmlFor: `field-${name}` }, label),
      create("input", {
        id: `field-${name}`,
        type: "text",
        placeholder: example.includes(" ") ? example : `such as ${example}`,
      }),
    ]),
  );
}

/** Returns the fields that were filled in. */
export function fieldValues() {
  return Object.fromEntries(
    FIELDS.map(([name]) => [name, control(`field-${name}`).value.trim()]).filter(([, value]) => value),
  );
}

/** @typedef {import("./server.js").Form} Form */

/** Returns a label and an input for each option, with ids that begin alike. @param {Form} form @param {string} prefix */
function inputs(form, prefix) {
  return form.options.flatMap((option) => {
    const title = `${option.description}. Takes ${option.fixed ? "a file, by --set on the command line" : option.allowed}.`;
    const input = option.words
      ? create("select", {}, ...option.choices.map((choice) => create("option", {}, choice)))
      : create("input", { type: "text" });
    Object.assign(input, { id: `${prefix}-${option.name}`, value: option.value, title, disabled: option.fixed });
    return [create("label", { htmlFor: input.id, title }, option.name), input];
  });
}

/** @param {Form} form */
export function buildOptions(form) {
  element("solver-text").textContent = form.description;
  element("options").replaceChildren(...inputs(form, "option"));
}

/** Returns the options that were changed. @param {Form} form */
export function optionValues(form, prefix = "option") {
  const typed = (/** @type {string} */ name) => control(`${prefix}-${name}`).value.trim();
  return Object.fromEntries(
    form.options.filter(({ name, value }) => typed(name) !== value).map(({ name }) => [name, typed(name)]),
  );
}

/** Builds a box to tick for each stage, and returns a way to get those that are ticked. @param {Form[]} stages */
export function buildStages(stages) {
  const id = (/** @type {Form} */ { role, name }) => `${role}-${name}`;
  element("stage-list").replaceChildren(
    ...stages.flatMap((form) => {
      const box = create("input", {
        id: id(form),
        type: form.role === "prior" ? "radio" : "checkbox",
        name: form.role,
      });
      const options = create("div", { className: "fields", hidden: true }, ...inputs(form, id(form)));
      element("stage-list").addEventListener("change", () => (options.hidden = !box.checked));
      return [
        create("label", { title: form.description }, box, ` ${form.name} `, create("small", {}, form.role)),
        options,
      ];
    }),
  );
  return () =>
    stages
      .filter((form) => control(id(form)).checked)
      .map((form) => ({ role: form.role, name: form.name, settings: optionValues(form, id(form)) }));
}

/**
 * Builds the sliders at the scan's own values, and returns a way to get those that were moved.
 * @param {import("./server.js").Facts} scan @param {() => void} changed
 */
export function buildSliders(scan, changed) {
  const nyquist = 0.5e-6 / scan.dt;
  const [low = 0, high = nyquist] = scan.band.map((hertz) => Math.min(nyquist, hertz * 1e-6));
  const round = (/** @type {number} */ value) => Number(value.toPrecision(6));
  const fine = 10 ** Math.floor(Math.log10(nyquist / 500));
  const sliders = [
    {
      id: "speed",
      label: "Sound speed (m/s)",
      value: scan.speed,
      min: Math.round(0.9 * scan.speed),
      max: Math.round(1.1 * scan.speed),
      step: 1,
    },
    {
      id: "zero",
      label: "Time zero (samples)",
      value: scan.timeZero,
      min: Math.round(scan.timeZero) - 50,
      max: Math.round(scan.timeZero) + 50,
      step: 0.25,
    },
    { id: "low", label: "Band from (MHz)", value: low, min: 0, max: Math.max(low, nyquist / 5), step: fine },
    {
      id: "high",
      label: "Band to (MHz)",
      value: high,
      min: Math.ceil(nyquist / 50 / fine) * fine,
      max: nyquist,
      step: fine,
    },
    { id: "phase", label: "Phase (degrees)", value: scan.phase, min: -180, max: 180, step: 1 },
  ].map((slider) => ({ ...slider, value: round(slider.value) }));
  element("sliders").replaceChildren(
    ...sliders.flatMap(({ id, label, value, min, max, step }) => {
      const disabled = id === "speed" && scan.speedIsMap;
      const number = create("input", { id: `${id}-number`, type: "number", step: "any", value: `${value}`, disabled });
      const range = create("input", {
        id,
        type: "range",
        ariaLabel: label,
        min: `${round(min)}`,
        max: `${round(max)}`,
        step: `${step}`,
        value: `${value}`,
        disabled,
      });
      range.addEventListener("input", () => {
        number.value = range.value;
        changed();
      });
      number.addEventListener("change", () => {
        range.value = number.value;
        changed();
      });
      return [create("label", { htmlFor: number.id }, label), number, range];
    }),
  );
  control("envelope").checked = scan.envelope;

  return () => {
    const now = Object.fromEntries(sliders.map(({ id }) => [id, Number(control(`${id}-number`).value)]));
    const moved = (/** @type {string[]} */ ...ids) =>
      sliders.some(({ id, value }) => ids.includes(id) && now[id] !== value);
    return {
      ...(moved("speed") && { "sound-speed": now.speed }),
      ...(moved("zero") && { "time-zero": now.zero }),
      ...(moved("low", "high") && { "band-pass": `${Math.round(now.low * 1e6)}:${Math.round(now.high * 1e6)}` }),
      ...(moved("phase") && { phase: now.phase }),
      ...(control("envelope").checked !== scan.envelope && { envelope: control("envelope").checked }),
    };
  };
}
