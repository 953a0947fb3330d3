// Serves the page from its sources. Vite reloads it when one changes, or a module that is compiled anew.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join, sep } from "node:path";
import { root, say } from "./setup/shell.js";
import { build } from "./steps.js";

const MODULES = ["solver", "desk", "files", "roads"];

await build({ dev: true, names: MODULES });

const { createServer } = await import("vite");
const server = await createServer({ configFile: join(root, "vite.config.js") });
await server.listen();
server.printUrls();

/** In another process, so that the page is served meanwhile and an error in the Rust does not end the server. */
async function compile() {
  const script = [join(root, "scripts/build.js"), "--dev", ...MODULES];
  const [code] = await once(spawn(process.execPath, script, { stdio: "inherit" }), "exit");
  if (code === 0) server.ws.send({ type: "full-reload" });
  else say("waiting for the next change");
}

const rust = join(root, "src") + sep;
let compiled = Promise.resolve();
let isQueued = false;
server.watcher.add(rust).on("all", (_, path) => {
  if (!path.startsWith(rust) || isQueued) return;
  isQueued = true;
  compiled = compiled.then(() => {
    isQueued = false;
    return compile();
  });
});
