import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Plugin } from "vite";

const WORKER = "service-worker.js";

/** Builds the site's service worker, with the list and the hash of all the other built files. */
export function offline(): Plugin {
  return {
    name: "fieldroute-offline",
    apply: "build",
    buildStart() {
      const id = fileURLToPath(new URL("../www/site/service-worker.ts", import.meta.url));
      this.emitFile({ type: "chunk", id, fileName: WORKER });
    },
    writeBundle({ dir = "" }) {
      const files = readdirSync(dir, { recursive: true, encoding: "utf8" })
        .filter((file) => file !== WORKER && !file.endsWith(".map") && statSync(join(dir, file)).isFile())
        .map((file) => file.replaceAll(sep, "/"))
        .sort();
      const hash = createHash("sha256");
      for (const file of files) hash.update(file).update(readFileSync(join(dir, file)));
      const build = JSON.stringify({ hash: hash.digest("hex").slice(0, 16), files });
      writeFileSync(join(dir, WORKER), `const BUILD = ${build};\n${readFileSync(join(dir, WORKER), "utf8")}`);
    },
  };
}
