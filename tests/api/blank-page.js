import { dist } from "../../scripts/folders.js";
import { openPage } from "../support/browser.js";
import { serveFolder } from "../support/server.js";

/** An empty page in Chromium, beside the package's files. */
export async function openBlankPage(t, options) {
  const server = await serveFolder(dist, { files: { "index.html": "" } });
  // The page closes first, or a download that is still running would be refused and reported.
  return openPage(t, server.url, options).finally(() => t.after(server.close));
}
