import { dist } from "../../scripts/folders.js";
import { closeAfterPages, openPage } from "../support/browser.js";
import { serveFolder } from "../support/server.js";

/** An empty page in Chromium, beside the package's files. */
export async function openBlankPage(t, options) {
  const server = await serveFolder(dist, { files: { "index.html": "" } });
  closeAfterPages(t, server);
  return openPage(t, server.url, options);
}
