import wasmUrl from "../../../build/wasm/roads/roads_bg.wasm?url&no-inline";
import type { Location } from "../inputs.ts";
import { toJson } from "../json.ts";
import { Remote } from "../threads/remote.ts";
import type { Problem } from "../types.ts";
import { withoutTables } from "./places.ts";
import type { RoadsCalls } from "./roads-worker.ts";
import workerUrl from "./roads-worker.ts?worker&url";

/** The worker and the module that come with the package. */
export const bundled = { workerUrl, wasmUrl };

export interface RoadsUrls {
  /** Where `roads-worker.js` is served, for a strict content security policy. */
  workerUrl?: string | URL;
  /** Where `roads.wasm` is served. */
  wasmUrl?: string | URL;
}

export interface Watch {
  /** Ends the work at once. The call then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Gets the share that is done, from 0 to 1. */
  onProgress?: (share: number) => void;
}

export type RoadsWorker = Remote<RoadsCalls, number>;

export const startWorker = (urls: RoadsUrls): RoadsWorker =>
  new Remote({ workerUrl: urls.workerUrl ?? workerUrl, wasmUrl: urls.wasmUrl ?? wasmUrl });

export const flat = (locations: Location[]) => Float64Array.from(locations.flat());

/** A worker that is busy in the module hears nothing, so a cancel ends it. */
export async function watched<Result>(
  worker: RoadsWorker,
  { signal, onProgress }: Watch,
  work: () => Promise<Result>,
) {
  signal?.throwIfAborted();
  const stop = () => worker.stop(signal?.reason);
  signal?.addEventListener("abort", stop);
  worker.onEvent = onProgress;
  try {
    return await work();
  } finally {
    signal?.removeEventListener("abort", stop);
  }
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\ufeff/, ""));
  } catch {
    // The reader says where it is broken.
    return text;
  }
}

/** The problem as an object, once the module has found it valid and on the globe. Its tables may be out of date. */
export async function checked(worker: RoadsWorker, input: unknown): Promise<Problem> {
  const problem = (typeof input === "string" ? parsed(input) : input) as Problem;
  await worker.call("checkProblem", toJson(problem?.centers ? withoutTables(problem) : input));
  return problem;
}
