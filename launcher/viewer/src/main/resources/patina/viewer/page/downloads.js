// Saves what is on screen. The server itself writes no file.
import { create } from "./dom.js";

/** @param {string} name @param {BlobPart[]} parts */
export function save(name, ...parts) {
  const link = create("a", { download: name, href: URL.createObjectURL(new Blob(parts)) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** @param {string} name @param {import("./server.js").Plane} plane */
export function saveNpy(name, { rows, columns, values }) {
  const header = `{'descr': '<f4', 'fortran_order': False, 'shape': (${rows}, ${columns})}`.padEnd(117) + "\n";
  save(
    name,
    new Uint8Array([0x93]),
    "NUMPY",
    new Uint8Array([1, 0, header.length, 0]),
    header,
    new Float32Array(values),
  );
}

/** @param {string} name @param {HTMLCanvasElement} canvas */
export function savePng(name, canvas) {
  canvas.toBlob((picture) => picture && save(name, picture));
}
