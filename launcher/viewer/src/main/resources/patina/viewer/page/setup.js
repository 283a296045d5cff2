// The form for the scan's setup. The server knows its fields, their units, and which are needed or to blame.
import { control, create, element } from "./dom.js";
import { guarded, on } from "./errors.js";
import { ask, Refusal } from "./server.js";
import { change, state, whenChanged } from "./state.js";

const field = (/** @type {string} */ name) => control(`field-${name}`);

/** @param {import("./server.js").Entry} entry */
function row({ name, label, unit, example, choices }) {
  const input = choices.length
    ? create(
        "select",
        {},
        create("option", { value: "" }, "not given"),
        ...choices.map(({ key, value }) => create("option", { value: key }, value)),
      )
    : create("input", { type: "text", placeholder: `such as ${example}` });
  input.id = `field-${name}`;
  const title = create(
    "span",
    {},
    unit ? `${label} (${unit})` : label,
    create("em", { id: `needed-${name}`, hidden: true }, " needed"),
  );
  return create("label", {}, title, input);
}

/** Returns the fields that are filled in and belong to the chosen sensor. */
function values() {
  return Object.fromEntries(
    state.form
      .filter(({ name }) => field(name).value.trim() && !field(name).parentElement?.hidden)
      .map(({ name }) => [name, field(name).value.trim()]),
  );
}

/** Shows the chosen sensor's fields, and marks those that the scan still needs. */
async function mark() {
  for (const { name, sensors } of state.form) {
    /** @type {HTMLElement} */ (field(name).parentElement).hidden =
      sensors.length > 0 && !sensors.includes(field("sensor").value);
  }
  // What is wrong with the values themselves is told on Apply.
  const { fields } = await ask("needs", { fields: values() }).catch(() => ({ fields: null }));
  for (const { name } of fields ? state.form : []) {
    element(`needed-${name}`).hidden = !fields.includes(name);
    field(name).ariaRequired = String(fields.includes(name));
  }
}

async function apply() {
  const blame = (/** @type {string[]} */ names) =>
    state.form.forEach(({ name }) => (field(name).ariaInvalid = String(names.includes(name))));
  try {
    await change("open", { fields: values(), position: state.scan?.position });
    blame([]);
  } catch (error) {
    if (error instanceof Refusal) blame(error.fields);
    throw error;
  }
}

whenChanged((before) => {
  if (!before) element("fields").replaceChildren(...state.form.map(row));
  element("problem").textContent = state.problem;
  element("question").hidden = !state.mayBePlane;
  if (!state.scan || !before?.scan) element("setup").toggleAttribute("open", !state.scan);
  if (before?.index !== state.index) {
    // A scan that waits for values keeps those of the last one, which are likely to fit.
    for (const { name } of state.scan ? state.form : [])
      field(name).value = state.scan?.form.find(({ key }) => key === name)?.value ?? "";
    guarded("needs", mark)();
  }
});

on("open", "change", "needs", mark);
on("open", "submit", "setup", apply);
for (const sensor of ["plane", "line"]) {
  on(`is-${sensor}`, "click", "setup", async () => {
    field("sensor").value = sensor;
    await mark();
    await apply();
  });
}
