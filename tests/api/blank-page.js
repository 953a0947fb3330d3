import { fileURLToPath } from "node:url";
import { openPage } from "../support/browser.js";
import { serveFolder } from "../support/server.js";

export const dist = fileURLToPath(new URL("../../dist", import.meta.url));

/** An empty page in Chromium, beside the package's files. */
export async function openBlankPage(t, options) {
  const server = await serveFolder(dist, { files: { "index.html": "" } });
  t.after(server.close);
  return openPage(t, server.url, options);
}
