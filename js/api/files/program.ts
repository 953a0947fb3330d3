import wasmUrl from "../../../build/wasm/files/files_bg.wasm?url&no-inline";
import workerUrl from "./files-worker.ts?worker&url";

/** The worker and the module that come with the package. */
export const bundled = { workerUrl, wasmUrl };
