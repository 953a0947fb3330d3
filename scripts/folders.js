// Where a build goes. The development build has folders of its own, so that nothing that is served, packed or
// measured can come from it.
import { join } from "node:path";
import { root } from "./setup/shell.js";

/** Set by `build` in steps.js, and inherited by the processes of the tests. */
export const isDev = process.env.FIELDROUTE_BUILD === "dev";

export const wasm = join(root, isDev ? "build/dev/wasm" : "build/wasm");
export const dist = join(root, isDev ? "build/dev/dist" : "dist");
export const site = join(root, isDev ? "build/dev/site" : "site");
