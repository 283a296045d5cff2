// The calls to Patina, and the shapes of what it answers.

/**
 * @typedef {{name: string, first: number, step: number}} Axis
 * @typedef {{rows: number, columns: number, values: Float32Array}} Plane
 * @typedef {{name: string, value: string, description: string, allowed: string, choices: string[], words: boolean, fixed: boolean}} Input
 * @typedef {{role: string, name: string, description: string, options: Input[]}} Form
 * @typedef {{summary: string, notes: string[], warnings: string[], shape: number[], axes: Axis[], frames: number, wavelengths: number,
 *   seconds: number[], nanometres: number[], speed: number, speedIsMap: boolean, timeZero: number, dt: number,
 *   samples: number, detectors: number, band: number[], phase: number, envelope: boolean, oxygen: string,
 *   quantities: string[], positions: number[], position: number}} Facts
 * @typedef {{name: string, problem: string, solvers: Form[], stages: Form[], mostKept: number, scans: string[], index: number,
 *   keepsRegions: boolean, scan: Facts | null}} Description
 * @typedef {{id: number, solver: string, frame: number, wavelengths: number[], residual: number | null, notes: string[], warnings: string[]}} Made
 * @typedef {{frame: number, seconds: number | null, region: string, quantity: string, area: number,
 *   mean: number | null, median: number | null, deviation: number | null}} Line
 * @typedef {{rows: Line[], csv: string}} Measured
 */

/** A request that a later one has made pointless. It is no error to show. */
export class Superseded extends Error {}

/** This page's place on the server, which no other page shares. @type {{tab?: number}} */
let place = {};

/** Takes up the place that it had before a reload, if that is still there, or else a new one. @param {number} [tab] @returns {Promise<Description>} */
export async function join(tab) {
  place = { tab };
  const known = tab && (await ask("describe").catch(() => null));
  if (known) return known;
  place = {};
  place = await ask("tab");
  return ask("describe");
}

export const ownTab = () => place.tab;

/** @param {string} route @param {object} body */
async function post(route, body) {
  const response = await fetch(`api/${route}`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({ ...body, ...place }),
  }).catch(() => {
    throw new Error("Patina does not answer. Is 'patina view' still running?");
  });
  if (!response.ok) {
    const { error } = await response.json();
    throw [409, 410].includes(response.status) ? new Superseded(error) : new Error(error);
  }
  return response;
}

/** @param {string} route @param {object} body */
export async function ask(route, body = {}) {
  return (await post(route, body)).json();
}

/** @param {string} route @param {object} body @returns {Promise<Plane>} */
export async function plane(route, body) {
  const numbers = new Float32Array(await (await post(route, body)).arrayBuffer());
  return { rows: numbers[0], columns: numbers[1], values: numbers.subarray(2) };
}

/**
 * Returns a trigger for some work. Triggers during a run make one more run, however many they are.
 * @param {() => Promise<void>} work
 */
export function coalesced(work) {
  /** @type {Promise<void> | null} */
  let running = null;
  let wanted = false;
  const drain = async () => {
    let failure = null;
    while (wanted) {
      wanted = false;
      failure = await work().then(
        () => null,
        (error) => error,
      );
    }
    running = null;
    if (failure) throw failure;
  };
  return () => {
    wanted = true;
    return (running ??= drain());
  };
}
