import { installNpmPackages } from "./setup/npm.js";
import { stop } from "./setup/shell.js";

/**
 * Installs what is missing, then runs the named steps of the build, or all of them.
 * @param {{ names?: string[], dev?: boolean }} options
 */
export async function build({ names = [], dev = false } = {}) {
  process.env.FIELDROUTE_BUILD = dev ? "dev" : "full";
  installNpmPackages();

  // These import npm packages, which a fresh clone has only now.
  const { buildWasm } = await import("./wasm.js");
  const { buildPackage, buildSchemas, buildSite, buildTypes } = await import("./bundle.js");

  /** @type {Record<string, () => unknown>} */
  const steps = {
    solver: () => buildWasm("solver"),
    desk: () => buildWasm("desk"),
    files: () => buildWasm("files"),
    roads: () => buildWasm("roads"),
    package: buildPackage,
    types: buildTypes,
    schemas: buildSchemas,
    site: buildSite,
  };

  for (const name of names.length > 0 ? names : Object.keys(steps)) {
    const step = steps[name] ?? stop(`there is no step "${name}". Steps: ${Object.keys(steps).join(", ")}`);
    await step();
  }
}
