// Everything here writes to standard error: `npm pack --json` runs the build and owns standard output.
import { spawnSync } from "node:child_process";
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** Outside the checkout, so that a second clone or an install from a git URL reuses it. */
export const cache =
  process.env.FIELDROUTE_CACHE ?? join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "fieldroute");

/** @typedef {{ cwd?: string, env?: NodeJS.ProcessEnv, timeout?: number, stdio?: "inherit" }} Options */

/** @param {string} text */
export function say(text) {
  console.error(`fieldroute: ${text}`);
}

/**
 * @param {string} text The cause and the remedy.
 * @returns {never}
 */
export function stop(text) {
  say(text);
  process.exit(1);
}

/**
 * Runs a command, and tells whether it succeeded. Its output is shown only if it fails, unless `stdio` is given.
 * @param {string[]} command
 * @param {Options} options
 */
export function attempt([program = "", ...args], { env, ...options } = {}) {
  // One file for both streams keeps their lines in order.
  const folder = mkdtempSync(join(tmpdir(), "fieldroute-"));
  const log = openSync(join(folder, "log"), "w");
  /** @type {import("node:child_process").SpawnSyncOptions} */
  const all = { cwd: root, stdio: ["inherit", log, log], env: { ...process.env, ...env }, ...options };
  const { status, error } = spawnSync(program, args, all);
  closeSync(log);
  if (status !== 0) console.error(`${readFileSync(join(folder, "log"))}${error?.message ?? ""}`.trimEnd());
  rmSync(folder, { recursive: true });
  return status === 0;
}

/**
 * Runs a command as `attempt` does, and ends the script if it fails.
 * @param {string[]} command
 * @param {Options} [options]
 */
export function run(command, options) {
  if (!attempt(command, options)) stop(`this command failed: ${command.join(" ")}`);
}

/**
 * What a command prints, or nothing if it is missing or fails.
 * @param {string[]} command
 */
export function output([program = "", ...args]) {
  const done = spawnSync(program, args, { cwd: root, encoding: "utf8" });
  return done.status === 0 ? done.stdout.trim() : undefined;
}

/**
 * The full path of the first of these programs that is on PATH.
 * @param {string[]} names
 */
export function which(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const suffix = process.platform === "win32" ? ".exe" : "";
  return names.flatMap((name) => folders.map((folder) => join(folder, name + suffix))).find(existsSync);
}

/**
 * Puts a folder's programs first for every later command.
 * @param {string} folder
 */
export function preferPrograms(folder) {
  process.env.PATH = folder + delimiter + process.env.PATH;
}
