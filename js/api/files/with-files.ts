import type { PlannerOptions } from "../planner.ts";
import { locate } from "../threads/remote.ts";
import { createFiles, type Files } from "./index.ts";
import { bundled } from "./program.ts";

/** Where a host serves the solver's worker and module itself, ours lie beside them. */
export function filesBeside(host: PlannerOptions = {}): Files {
  return createFiles(locate("files", bundled, host));
}

/** Starts a worker for one task. A module never gives memory back, so it is not kept. */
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
