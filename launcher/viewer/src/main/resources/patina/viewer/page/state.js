// What the server holds for this tab. The page shows that, and changes it only by asking.
import { element } from "./dom.js";
import { ask, place } from "./server.js";

/** @typedef {import("./server.js").Description} Description */

const SLOW_MILLISECONDS = 700;

/** @type {Description} */
export let state;

/** @type {((before: Description | undefined) => unknown)[]} */
const listeners = [];
let queue = Promise.resolve();
let slow = 0;

/** Has a listener told of each new state, in the order of these calls. @param {(before: Description | undefined) => unknown} listener */
export function whenChanged(listener) {
  listeners.push(listener);
}

/** @param {Description} description */
export function adopt(description) {
  const before = state;
  state = description;
  place.index = state.index;
  listeners.forEach((listener) => listener(before));
}

/** Asks for a change, or for the state as it is. These take turns, so that no old answer follows a new one. @param {string} route @param {object} request */
export function change(route = "describe", request = {}) {
  const done = queue.then(async () => adopt(await stoppable(ask(route, request))));
  queue = done.catch(() => {});
  return done;
}

/** Returns the open scan. */
export function facts() {
  if (!state.scan) throw new Error(state.problem);
  return state.scan;
}

/** Returns the scan's name as a file's. */
export const stem = () => state.name.replace(/(?<=.)\.[^.]*$/, "");

/** Waits for an answer, and offers to stop the work if it is slow. @template T @param {Promise<T>} answer */
export async function stoppable(answer) {
  slow++;
  const timer = setTimeout(() => (element("slow").hidden = false), SLOW_MILLISECONDS);
  try {
    return await answer;
  } finally {
    clearTimeout(timer);
    if (--slow === 0) element("slow").hidden = true;
  }
}
