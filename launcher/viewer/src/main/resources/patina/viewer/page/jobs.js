// Starts and follows Patina's long work. A job's results are on the server, under its number.
import { control, create, element } from "./dom.js";
import { on, report } from "./errors.js";
import { memory } from "./memory.js";
import { ask, coalesced } from "./server.js";
import { change } from "./state.js";

/** @typedef {import("./server.js").Job} Job */

const POLL_MILLISECONDS = 150;

/** @type {((job: Job) => unknown)[]} */
const listeners = [];

/** The newest job. @type {Job | undefined} */
export let newest;

/** Has a listener told of each job that ends well, once the state has its results. @param {(job: Job) => unknown} listener */
export function whenDone(listener) {
  listeners.push(listener);
}

/** @param {Job[]} jobs */
function show(jobs) {
  newest = jobs.at(-1);
  const running = newest?.state === "running";
  const shown = jobs.filter((job) => job === newest || job.state === "cancelled");
  element("job").replaceChildren(
    ...shown.map(({ id, state, text }) => create("div", {}, `Job ${id}: ${state === "failed" ? "Failed." : text}`)),
  );
  if (!running && document.activeElement === element("cancel")) element("run").focus();
  control("cancel").disabled = element("progress").hidden = !running;
  /** @type {HTMLProgressElement} */ (element("progress")).value = newest?.fraction ?? 0;
}

/** Shows how the jobs stand until none runs. */
export const watch = coalesced(async () => {
  for (;;) {
    /** @type {{jobs: Job[]}} */
    const { jobs } = await ask("jobs");
    for (const job of jobs.filter(({ id, state }) => id > memory.lastJob && state !== "running")) {
      if (job.state === "done") {
        await change();
        await Promise.all(listeners.map((listener) => listener(job)));
      }
      if (job.state !== "cancelled") report(`job ${job.kind}`, job.state === "failed" ? job.text : "");
      memory.lastJob = job.id;
    }
    show(jobs);
    if (newest?.state !== "running") return;
    await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
  }
});

/** Starts a job in place of any that runs, and waits until none does. @param {string} route @param {object} request */
export async function start(route, request) {
  show((await ask(route, request)).jobs);
  await watch();
}

on("cancel", "click", "cancel", () => ask("cancel"));
