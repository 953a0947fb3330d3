// Has Node 20 compile the solver in the way that suits a short search.
import { setFlagsFromString } from "node:v8";
import wasmUrl from "../../build/wasm/solver/solver_bg.wasm?url&no-inline";
import { absolute, compile } from "../api/threads/platform.ts";

/**
 * Left alone, it compiles each function at its first call and soon optimises nearly all of them, on four threads. With
 * few cores, that takes most of a search's first 0.3 s. These flags have it compile ahead, and optimise what proves hot.
 */
const FOR_THE_SOLVER = "--no-wasm-lazy-compilation --wasm-tiering-budget=50000000";
/** With any other flags than these, a worker cannot use Node's cached code, and starts slowly. */
const USUAL = "--wasm-lazy-compilation --wasm-tiering-budget=1800000";

/** Call it before a planner is made, which then finds the module compiled. */
export async function compileSolver(): Promise<void> {
  if (!process.version.startsWith("v20.")) return;
  setFlagsFromString(FOR_THE_SOLVER);
  // The planner tries again, and reports the failure.
  await compile(absolute(wasmUrl)).catch(() => {});
  setFlagsFromString(USUAL);
}
