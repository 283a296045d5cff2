// Saves and loads regions: in the folder that the viewer was given, in the browser tab, and as files.
import { control, element, on } from "./dom.js";
import { save } from "./downloads.js";
import { memory } from "./memory.js";
import { ask, coalesced } from "./server.js";

/** A request holds 256 KiB, and Base64 takes a third more. */
const MOST_BYTES = 190_000;

export class Keeper {
  index = 0;

  /** Stores the regions as they are now. One request runs at a time, so that the last edit is what stays. */
  keep = coalesced(async () => {
    const { index, work } = this;
    const regions = [...work.regions.all, ...work.regions.elsewhere];
    memory.regions[index] = (await ask("save-regions", { index, regions })).text;
  });

  /** @param {import("./workspace.js").Workspace} work */
  constructor(work) {
    this.work = work;
    work.keepRegions = this.keep;
    on("save-regions", "click", () => this.download());
    on("load-regions", "click", () => element("regions-file").click());
    on("regions-file", "change", async () => {
      const [file] = control("regions-file").files ?? [];
      control("regions-file").value = "";
      if (file) await this.load(await upload(file.name, file), true);
    });
  }

  async download() {
    await this.keep();
    save("regions.geojson", memory.regions[this.index]);
  }

  /** Brings back a scan's regions. @param {import("./server.js").Description} description */
  async recall({ index, keepsRegions }) {
    this.index = index;
    const text = keepsRegions ? "" : memory.regions[index];
    await this.load(text ? await upload("this tab", new Blob([text])) : {}, false);
  }

  /** @param {object} request @param {boolean} edited */
  async load(request, edited) {
    const { regions } = await ask("load-regions", request);
    const own = this.work.regions;
    own.replace(
      [...(edited ? [...own.all, ...own.elsewhere] : []), ...regions],
      this.work.scan.positions.length > 1,
      edited,
    );
  }
}

/** @param {string} name @param {Blob} file */
async function upload(name, file) {
  if (file.size > MOST_BYTES)
    throw new Error(`${name} has over ${MOST_BYTES} bytes. Give it to 'patina unmix --regions'.`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  return { name, bytes: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")) };
}
