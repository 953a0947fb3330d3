// node scripts/build.js [STEP...]: installs what is missing, then runs the named steps, or all of them.
//   solver, desk, files   the WebAssembly modules, into build/wasm/
//   package               the npm package, into dist/
//   types                 its TypeScript declarations
//   schemas               its JSON Schemas
//   site                  the static site, into site/
import { installNpmPackages } from "./setup/npm.js";
import { stop } from "./setup/shell.js";

installNpmPackages();

// These import npm packages, which a fresh clone has only now.
const { buildWasm } = await import("./wasm.js");
const { buildPackage, buildSchemas, buildSite, buildTypes } = await import("./bundle.js");

/** @type {Record<string, () => unknown>} */
const steps = {
  solver: () => buildWasm("solver"),
  desk: () => buildWasm("desk"),
  files: () => buildWasm("files"),
  package: buildPackage,
  types: buildTypes,
  schemas: buildSchemas,
  site: buildSite,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(steps);
for (const name of names) {
  const step = steps[name] ?? stop(`there is no step "${name}". Steps: ${Object.keys(steps).join(", ")}`);
  await step();
}
