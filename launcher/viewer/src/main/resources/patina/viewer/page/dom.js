// Small helpers for the page's elements. Text only ever goes in as text.
import { Superseded } from "./server.js";

/** @param {string} id */
export const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** A field, list or button. @param {string} id */
export const control = (id) => /** @type {HTMLInputElement} */ (element(id));

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string | number | boolean>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function create(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * Returns a handler that shows what goes wrong in some work, and clears the last message when it goes well.
 * @template {unknown[]} A
 * @param {(...values: A) => unknown} work
 * @returns {(...values: A) => Promise<void>}
 */
export function guarded(work) {
  return async (...values) => {
    try {
      await work(...values);
      element("error").hidden = true;
    } catch (error) {
      if (error instanceof Superseded) return;
      element("error").textContent = error instanceof Error ? error.message : String(error);
      element("error").hidden = false;
    }
  };
}

/** @param {string} id @param {string} type @param {() => unknown} work */
export function on(id, type, work) {
  element(id).addEventListener(type, (event) => {
    if (type === "submit") event.preventDefault();
    guarded(work)();
  });
}

/** Writes a number to a few digits, and a dash for none. @param {number | null} value */
export function brief(value, digits = 3) {
  if (value === null || Number.isNaN(value)) return "–";
  const size = Math.abs(value);
  return size !== 0 && (size < 1e-3 || size >= 1e5)
    ? value.toExponential(digits - 1)
    : String(Number(value.toPrecision(digits)));
}
