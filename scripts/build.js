// node scripts/build.js [--dev] [STEP...]: installs what is missing, then runs the named steps, or all of them.
//   solver, desk, files   the WebAssembly modules, into build/wasm/
//   package               the npm package, into dist/
//   types                 its TypeScript declarations
//   schemas               its JSON Schemas
//   site                  the static site, into site/
// --dev makes the development build, in the same folders below build/dev/.
import { parseArgs } from "node:util";
import { build } from "./steps.js";

const { values, positionals } = parseArgs({ options: { dev: { type: "boolean" } }, allowPositionals: true });
await build({ names: positionals, dev: values.dev });
