// What Rust builds is kept in the cache under a hash of its inputs, so that a change to the page, a second
// clone or an install from a git URL compiles no Rust.
import { createHash } from "node:crypto";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
} from "node:fs";
import { join } from "node:path";
import { cache, root } from "./setup/shell.js";

const BUILDS_KEPT = 30;
const builds = join(cache, "modules");

/**
 * The files at or below a path of the checkout.
 * @param {string} path
 * @returns {string[]}
 */
export function filesAt(path) {
  if (statSync(join(root, path)).isFile()) return [path];
  return readdirSync(join(root, path)).flatMap((name) => filesAt(`${path}/${name}`));
}

function forgetOldBuilds() {
  const newestFirst = readdirSync(builds)
    .map((name) => ({ path: join(builds, name), used: statSync(join(builds, name)).mtimeMs }))
    .sort((a, b) => b.used - a.used);
  for (const { path } of newestFirst.slice(BUILDS_KEPT)) rmSync(path, { recursive: true, force: true });
}

/**
 * A short hash of the crate's manifest and of these files of the checkout.
 * @param {string[]} inputs
 */
export function hashOf(inputs) {
  const hash = createHash("sha256");
  for (const path of ["Cargo.toml", "Cargo.lock", ...inputs].sort()) {
    hash.update(`\0${path}\0`).update(readFileSync(join(root, path)));
  }
  return hash.digest("hex").slice(0, 16);
}

/** @param {{ name: string, inputs: string[] }} build */
const folderOf = ({ name, inputs }) => join(builds, `${name}-${hashOf(inputs)}`);

/** @param {{ name: string, inputs: string[] }} build */
export const isCached = (build) => existsSync(folderOf(build));

/**
 * Copies into `destination` what `make` writes into a folder. It is called only for inputs not seen before.
 * @param {{ name: string, inputs: string[], destination: string }} build
 * @param {(folder: string) => void} make
 */
export function cachedBuild({ name, inputs, destination }, make) {
  const folder = folderOf({ name, inputs });
  if (!existsSync(folder)) {
    // A build that is cut short must not look finished.
    const draft = `${folder}.${process.pid}`;
    mkdirSync(draft, { recursive: true });
    make(draft);
    if (existsSync(folder)) rmSync(draft, { recursive: true });
    else renameSync(draft, folder);
    forgetOldBuilds();
  }
  utimesSync(folder, new Date(), new Date());
  cpSync(folder, destination, { recursive: true });
}
