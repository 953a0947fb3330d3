import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root, run, say } from "./shell.js";

/** @param {string} path */
function readJson(path) {
  return existsSync(join(root, path)) ? JSON.parse(readFileSync(join(root, path), "utf8")) : undefined;
}

/** The command that runs npm: the one that started this script, if any. */
export const npm = process.env.npm_execpath?.endsWith("npm-cli.js")
  ? [process.execPath, process.env.npm_execpath]
  : ["npm"];

/** Installs the locked npm packages, unless each is there in its locked version. */
export function installNpmPackages() {
  const { dependencies, devDependencies } = readJson("package.json");
  const locked = readJson("package-lock.json")?.packages ?? {};
  const missing = Object.keys({ ...dependencies, ...devDependencies }).filter((name) => {
    const version = readJson(`node_modules/${name}/package.json`)?.version;
    return !version || version !== (locked[`node_modules/${name}`]?.version ?? version);
  });
  if (missing.length === 0) return;
  say("installing npm packages, to build and test the page");
  // Without --ignore-scripts, npm would run `prepare`, which is this build.
  run([...npm, "ci", "--ignore-scripts", "--include=dev"]);
}

/**
 * The command that runs a script of an installed package.
 * @param {string} path Below node_modules.
 */
export function packageScript(path) {
  return [process.execPath, join(root, "node_modules", path)];
}
