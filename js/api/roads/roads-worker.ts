// The OpenStreetMap reader and the router, off the page's thread.
import init, { checkProblem, overpassQuery, Router, readNetwork } from "../../../build/wasm/roads/roads.js";
import { nodeModule } from "../threads/node.ts";
import { emit, serve } from "../threads/serve.ts";

declare class FileReaderSync {
  readAsArrayBuffer(blob: Blob): ArrayBuffer;
}

/** In Node, text is a path. */
export type Source = Blob | Uint8Array | string;

interface OpenFile {
  size: number;
  read(start: number, end: number): Uint8Array;
}

/** The reader pulls its bytes and cannot wait, so each kind of file is read in a way that blocks. */
async function open(source: Source): Promise<OpenFile> {
  if (source instanceof Uint8Array)
    return { size: source.length, read: (...span) => source.subarray(...span) };
  if (source instanceof Blob) {
    if (nodeModule) return open(new Uint8Array(await source.arrayBuffer()));
    const read = (start: number, end: number) =>
      new FileReaderSync().readAsArrayBuffer(source.slice(start, end));
    return { size: source.size, read: (...span) => new Uint8Array(read(...span)) };
  }
  const fs = nodeModule?.("node:fs") as typeof import("node:fs");
  // The file closes with the worker, which reads only one.
  const file = fs.openSync(source, "r");
  const read = (start: number, end: number) => {
    const bytes = new Uint8Array(end - start);
    return bytes.subarray(0, fs.readSync(file, bytes, 0, bytes.length, start));
  };
  return { size: fs.fstatSync(file).size, read };
}

/** Tells the share that is done, at each hundredth. */
function progress(whole: number) {
  let told = -1;
  return (done: number) => {
    const hundredths = Math.floor((100 * done) / (whole || 1));
    if (hundredths > told) emit(hundredths / 100);
    told = hundredths;
  };
}

let router: Router;

const calls = {
  checkProblem,
  overpassQuery,
  async read(source: Source, places: Float64Array) {
    const file = await open(source);
    const tell = progress(file.size);
    let done = 0;
    const next = (most: number) => {
      const bytes = file.read(done, Math.min(done + most, file.size));
      done += bytes.length;
      tell(done);
      return bytes;
    };
    return readNetwork(next, file.size, places);
  },
  load(network: Uint8Array, size: string) {
    router = new Router(network, size);
  },
  table(entrances: Float64Array) {
    const size = entrances.length / 2;
    const tell = progress(size);
    let [tables, done] = [[] as Float64Array[], 0];
    router.table(entrances, (row, ...figures) => {
      // Not before: too many places are refused, and their tables might not fit in memory.
      if (done === 0) tables = figures.map(() => new Float64Array(size * size));
      for (const [at, table] of tables.entries()) table.set(figures[at] ?? [], row * size);
      tell(++done);
    });
    return tables;
  },
  entrances: (places: string) => router.entrances(places),
  rowsAndColumns: (entrances: Float64Array, places: number[]) =>
    places.map((place) => router.rowAndColumn(entrances, place)),
  lines: (entrances: Float64Array) => router.lines(entrances),
  drawing: () => ({ roads: router.roads(), villages: router.villages() }),
};

export type RoadsCalls = typeof calls;

serve(init, calls);
