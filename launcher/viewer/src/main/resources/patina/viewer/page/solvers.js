// The forms of the solvers and the stages, as the values that Patina takes.
import { control, create, element } from "./dom.js";
import { state, whenChanged } from "./state.js";

/** @typedef {import("./server.js").Form} Form */

const chosen = () => state.solvers.find(({ name }) => name === control("solver").value) ?? state.solvers[0];
const idOf = (/** @type {Form} */ { role, name }) => `${role}-${name}`;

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

/** Returns the options that were changed. @param {Form} form @param {string} prefix */
function changed(form, prefix) {
  const typed = (/** @type {string} */ name) => control(`${prefix}-${name}`).value.trim();
  return Object.fromEntries(
    form.options.filter(({ name, value }) => typed(name) !== value).map(({ name }) => [name, typed(name)]),
  );
}

function buildOptions() {
  element("solver-text").textContent = chosen().description;
  element("options").replaceChildren(...inputs(chosen(), "option"));
}

/** @param {Form} form */
function stage(form) {
  const box = create("input", { id: idOf(form), type: "checkbox", name: form.role });
  const options = create("div", { className: "fields", hidden: true }, ...inputs(form, idOf(form)));
  element("stage-list").addEventListener("change", ({ target }) => {
    // A fit has one prior at most.
    if (form.role === "prior" && target !== box && target instanceof HTMLInputElement && target.name === "prior")
      box.checked &&= !target.checked;
    options.hidden = !box.checked;
  });
  return [create("label", { title: form.description }, box, ` ${form.name} `, create("small", {}, form.role)), options];
}

/** Returns the solver and the stages as they are set. */
export function choice() {
  return {
    solver: chosen().name,
    settings: changed(chosen(), "option"),
    stages: state.stages
      .filter((form) => control(idOf(form)).checked)
      .map((form) => ({ role: form.role, name: form.name, settings: changed(form, idOf(form)) })),
    all: control("all").checked,
  };
}

whenChanged((before) => {
  if (before) return;
  element("solver").replaceChildren(...state.solvers.map(({ name }) => create("option", {}, name)));
  element("solver").addEventListener("change", buildOptions);
  element("stage-list").replaceChildren(...state.stages.flatMap(stage));
  buildOptions();
});
