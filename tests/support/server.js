import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";
import { text } from "node:stream/consumers";

/** @type {Record<string, string>} */
const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".webmanifest": "application/manifest+json",
};

/**
 * Serves a folder on loopback below `base`, as a plain static host would, with `headers` on every reply.
 * `files` maps further paths to their text. `requests` lists the paths asked for, less `base`.
 * `onPost` gets the body of each POST.
 * @param {string} folder
 * @param {{ base?: string, headers?: Record<string, string>, files?: Record<string, string>,
 *   onPost?: (body: string) => void }} options
 */
export async function serveFolder(folder, { base = "/", headers = {}, files = {}, onPost } = {}) {
  /** @type {{ path: string, asked: number }[]} */
  const log = [];
  const server = createServer(async (request, response) => {
    const asked = Date.now();
    // A request with a whole address is meant for a proxy.
    if (request.method === "POST" && request.url?.startsWith("/")) onPost?.(await text(request));
    const { pathname } = new URL(request.url ?? "", "http://host");
    const path = decodeURIComponent(pathname.slice(base.length)).replace(/(^|\/)$/, "$1index.html");
    try {
      if (!pathname.startsWith(base)) throw new Error("outside the base");
      const body = files[path] ?? (await readFile(join(folder, normalize(`/${path}`))));
      log.push({ path, asked });
      response.writeHead(200, { "content-type": TYPES[extname(path)] ?? "text/plain", ...headers }).end(body);
    } catch {
      response.writeHead(pathname === "/favicon.ico" ? 204 : 404, headers).end();
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  server.unref();
  return {
    url: `http://127.0.0.1:${port}${base}`,
    get requests() {
      return log.map(({ path }) => path);
    },
    /** @param {number} time */
    requestsBefore: (time) => log.filter(({ asked }) => asked <= time).map(({ path }) => path),
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
