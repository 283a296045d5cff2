// Shows what has gone wrong. Each error belongs to a topic, and stays until work on that same topic goes well.
import { create, element } from "./dom.js";
import { Superseded } from "./server.js";

/** @type {Map<string, string>} */
const errors = new Map();
let pending = 0;

/** Sets a topic's error, or clears it with an empty text. @param {string} topic @param {string} message */
export function report(topic, message) {
  if ((errors.get(topic) ?? "") === message) return;
  if (message) errors.set(topic, message);
  else errors.delete(topic);
  element("error").replaceChildren(
    ...[...errors].map(([own, text]) => {
      const dismiss = create("button", { ariaLabel: "Dismiss" }, "×");
      dismiss.addEventListener("click", () => report(own, ""));
      return create("p", {}, create("span", {}, text), dismiss);
    }),
  );
  element("error").hidden = errors.size === 0;
}

/**
 * Returns a handler that does some work, and reports how it went under a topic. The page counts as busy meanwhile.
 * @template {unknown[]} A
 * @param {string} topic
 * @param {(...values: A) => unknown} work
 * @returns {(...values: A) => Promise<void>}
 */
export function guarded(topic, work) {
  return async (...values) => {
    document.body.ariaBusy = String(++pending > 0);
    try {
      await work(...values);
      report(topic, "");
    } catch (error) {
      if (!(error instanceof Superseded)) report(topic, error instanceof Error ? error.message : String(error));
    } finally {
      document.body.ariaBusy = String(--pending > 0);
    }
  };
}

/** @param {string} id @param {string} type @param {string} topic @param {() => unknown} work */
export function on(id, type, topic, work) {
  element(id).addEventListener(type, (event) => {
    if (type === "submit") event.preventDefault();
    guarded(topic, work)();
  });
}
