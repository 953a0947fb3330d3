import { preview } from "vite";
import { root } from "./setup/shell.js";

const server = await preview({ configFile: false, root, appType: "mpa", build: { outDir: "site" } });
server.printUrls();
