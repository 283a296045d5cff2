// Follows Patina's long work.
import { control, element } from "./dom.js";
import { ask, Superseded } from "./server.js";

const POLL_MILLISECONDS = 150;
const SLOW_MILLISECONDS = 700;

/** Waits for an answer, and offers to stop the work if it is slow. @template T @param {Promise<T>} answer */
export async function cancellable(answer) {
  const timer = setTimeout(() => (element("slow").hidden = false), SLOW_MILLISECONDS);
  try {
    return await answer;
  } finally {
    clearTimeout(timer);
    element("slow").hidden = true;
  }
}

/** Starts a job, shows its progress, and returns its outcome. @param {string} route @param {object} request */
export async function follow(route, request) {
  let status = await ask(route, request);
  const bar = /** @type {HTMLProgressElement} */ (element("progress"));
  const show = (/** @type {boolean} */ running) => {
    const [from, to] = running ? ["run", "cancel"] : ["cancel", "run"];
    control(to).disabled = false;
    if (document.activeElement === element(from)) element(to).focus();
    control(from).disabled = true;
    bar.hidden = !running;
  };
  show(true);
  try {
    while (status.state === "running") {
      bar.value = status.fraction;
      element("job").textContent = status.task;
      await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
      status = await ask("job");
    }
  } finally {
    show(false);
  }
  element("job").textContent = { done: "Done.", cancelled: "Cancelled.", failed: "" }[
    /** @type {"done"} */ (status.state)
  ];
  if (status.state !== "done") throw status.state === "failed" ? new Error(status.error) : new Superseded();
  return status.outcome;
}
