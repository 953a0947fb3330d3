import type { PlannerOptions } from "../api/planner.ts";
import { absolute } from "../api/threads/platform.ts";
import { createFiles, type Files } from "./index.ts";

/** Where a host serves the solver's worker and module itself, ours lie beside them. */
export function filesBeside({ workerUrl, wasmUrl }: PlannerOptions = {}): Files {
  return createFiles({
    workerUrl: workerUrl && new URL("files-worker.js", absolute(workerUrl)),
    wasmUrl: wasmUrl && new URL("files.wasm", absolute(wasmUrl)),
  });
}

/** Lends a worker for one task. A module never gives memory back, so it is not kept. */
export async function withFiles<Result>(
  task: (files: Files) => Promise<Result>,
  options?: PlannerOptions,
): Promise<Result> {
  const files = filesBeside(options);
  try {
    return await task(files);
  } finally {
    files.dispose();
  }
}
