/** Gets the roads around a problem, from a file or from an Overpass server. */

import { Failure } from "../failure.ts";
import type { ProblemInput } from "../inputs.ts";
import { nodeModule } from "../threads/node.ts";
import { askOverpass, OVERPASS_URL } from "./overpass.ts";
import { placesOf, spotOf } from "./places.ts";
import {
  checked,
  flat,
  type RoadsUrls,
  type RoadsWorker,
  startWorker,
  type Watch,
  watched,
} from "./program.ts";

/** The roads, barriers and villages of an area, as bytes to store. */
export type Network = Uint8Array;

/** `.osm.pbf`, `.osm` or `.osm.gz`. In Node, also a file's path. */
export type OsmFile = Blob | Uint8Array | ArrayBuffer | string;

export interface FetchOptions extends Watch, RoadsUrls {
  /** The address of an Overpass server's `interpreter`. Default: overpass-api.de. */
  server?: string;
  /** Gets the bytes received so far. The server does not say how many there will be. */
  onDownload?: (bytes: number) => void;
}

/** A module never gives memory back, so each reading has a worker of its own. */
async function read(
  problem: ProblemInput,
  options: Watch & RoadsUrls,
  file: (worker: RoadsWorker, places: Float64Array) => Promise<OsmFile>,
): Promise<Network> {
  const worker = startWorker(options);
  try {
    return await watched(worker, options, async () => {
      const places = flat(placesOf(await checked(worker, problem)).map(spotOf));
      const source = await file(worker, places);
      options.signal?.throwIfAborted();
      return worker.call("read", source instanceof ArrayBuffer ? new Uint8Array(source) : source, places);
    });
  } finally {
    worker.dispose();
  }
}

/** Reads the file as a stream, and keeps what lies around the problem's places. */
export function readRoads(
  file: OsmFile,
  problem: ProblemInput,
  options: Watch & RoadsUrls = {},
): Promise<Network> {
  return read(problem, options, async () => {
    if (typeof file !== "string") return file;
    if (!nodeModule) throw new Failure((t) => t("A browser cannot open a path. Give a File or its bytes."));
    // A missing file is the caller's error, which the worker would take for its own.
    await nodeModule("node:fs/promises").access(file, 4);
    return file;
  });
}

/** The same from an Overpass server, in one request that is never repeated. */
export function fetchRoads(problem: ProblemInput, options: FetchOptions = {}): Promise<Network> {
  return read(problem, options, async (worker, places) =>
    askOverpass(options.server ?? OVERPASS_URL, await worker.call("overpassQuery", places), options),
  );
}
