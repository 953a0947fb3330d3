// The readers and writers, off the page's thread.
import init, * as files from "../../../build/wasm/files/files.js";
import { acceptingTables } from "../tables/receive.ts";
import { serve } from "../threads/serve.ts";
import type { Content } from "./index.ts";

/** One byte more than the readers take, so that they refuse a huge file without its being loaded. */
const MOST_BYTES = 50_000_001;

async function bytesOf(content: Content): Promise<Uint8Array> {
  if (content instanceof Uint8Array) return content.subarray(0, MOST_BYTES);
  return new Uint8Array(await new Blob([content]).slice(0, MOST_BYTES).arrayBuffer());
}

const { exportPlan, exportProblem, importFiles, template } = files;

const calls = {
  importFiles: async (names: string[], contents: Content[], options: string, base?: string) =>
    importFiles(names, await Promise.all(contents.map(bytesOf)), options, base),
  exportPlan,
  exportProblem,
  template,
};

export type FilesCalls = typeof calls;

serve(init, acceptingTables(files, calls));
