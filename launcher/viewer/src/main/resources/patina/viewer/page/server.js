// The calls to Patina, and the shapes of what it answers.

/**
 * @typedef {{name: string, first: number, step: number, size: number}} Axis
 * @typedef {{rows: number, columns: number, values: Float32Array}} Plane
 * @typedef {{key: string, value: string}} Setting
 * @typedef {{name: string, value: string, description: string, allowed: string, choices: string[], words: boolean, fixed: boolean}} Input
 * @typedef {{role: string, name: string, description: string, options: Input[]}} Form
 * @typedef {{name: string, label: string, unit: string, example: string, choices: Setting[], sensors: string[]}} Entry
 * @typedef {{summary: string, caveat: string, before: number | null, after: number | null, used: boolean}} Found
 * @typedef {{findings: Found[], speeds: string, hasOutline: boolean}} Calibration
 * @typedef {{summary: string, notes: string[], form: Setting[], axes: Axis[], frames: number, seconds: number[],
 *   nanometres: number[], speed: number, speedIsMap: boolean, timeZero: number, dt: number, samples: number,
 *   detectors: number, band: number[], phase: number, envelope: boolean, oxygen: string, images: string[],
 *   quantities: string[], positions: number[], position: number, calibration: Calibration | null}} Facts
 * @typedef {{id: number, job: number, label: string, summary: string, axes: Axis[], position: number, frame: number,
 *   wavelengths: number[], notes: string[], warnings: string[], objection: string, oxygenWarnings: string[],
 *   depthFrom: string}} Made
 * @typedef {{id: number, kind: string, state: string, text: string, fraction: number}} Job
 * @typedef {{frame: number, seconds: number | null, region: string, quantity: string, area: number,
 *   mean: number | null, median: number | null, deviation: number | null}} Line
 * @typedef {{job: number, index: number, position: number, label: string, version: string, rows: Line[], csv: string}} Course
 * @typedef {{name: string, scans: string[], index: number, problem: string, mayBePlane: boolean, form: Entry[],
 *   solvers: Form[], stages: Form[], scan: Facts | null, results: Made[], course: Course | null, jobs: Job[]}} Description
 * @typedef {{x: number, y: number}} Point
 * @typedef {{id: string, name: string, position: number | null, rings: Point[][]}} Region
 * @typedef {{regions: Region[], version: string, stored: boolean, problem: string, undoable: boolean, rows: Line[]}} Listing
 */

/** A request that a later one has made pointless. It is no error to show. */
export class Superseded extends Error {}

/** What Patina refuses, with the setup form's fields that are to blame. */
export class Refusal extends Error {
  /** @param {string} message @param {string[]} fields */
  constructor(message, fields) {
    super(message);
    this.fields = fields;
  }
}

/** This page's place on the server, which no other page shares, and the scan that it shows. @type {{tab?: number, index?: number}} */
export const place = {};

/** Takes up the place that it had before a reload, if that is still there, or else a new one. @param {number} [tab] @returns {Promise<Description>} */
export async function join(tab) {
  place.tab = tab;
  const known = tab && (await ask("describe").catch(() => null));
  if (known) return known;
  place.tab = (await ask("tab")).tab;
  return ask("describe");
}

/** @param {string} route @param {object} body */
async function post(route, body) {
  const response = await fetch(`api/${route}`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({ ...place, ...body }),
  }).catch(() => {
    throw new Error("Patina does not answer. Is 'patina view' still running?");
  });
  if (!response.ok) {
    const { error, fields } = await response.json();
    throw [409, 410].includes(response.status) ? new Superseded(error) : new Refusal(error, fields);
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

/** Returns the file that was picked in an input as a request carries it, or null. @param {HTMLInputElement} input */
export async function upload(input) {
  const [file] = input.files ?? [];
  input.value = "";
  if (!file) return null;
  if (file.size > 24e6) throw new Error(`${file.name} has over 24 MB. Give it on the command line.`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  return { name: file.name, bytes: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")) };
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
