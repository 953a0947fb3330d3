// Builds the WebAssembly modules of wasm-pack.toml. Each is kept in the cache under a hash of its inputs,
// so that a change to the page, a second clone or an install from a git URL compiles no Rust.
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
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import { packageScript } from "./setup/npm.js";
import { installWasmTools } from "./setup/rust.js";
import { cache, root, run, say, stop } from "./setup/shell.js";

/**
 * @typedef {{ features: string[], "out-dir": string, unused: string[],
 *   "cargo-profile": Record<string, string | number | boolean>, "wasm-opt": string[] }} Module
 * @typedef {{ target: string, profile: string, rustflags: string[], modules: Record<string, Module> }} Settings
 */

const BUILDS_KEPT = 20;
const builds = join(cache, "modules");
const settings = /** @type {Settings} */ (parse(readFileSync(join(root, "wasm-pack.toml"), "utf8")));

/** @param {Module} module */
function hashInputs({ unused }) {
  const sources = readdirSync(join(root, "src"), { recursive: true, encoding: "utf8" })
    .map((path) => `src/${path.replaceAll("\\", "/")}`)
    .filter((path) => statSync(join(root, path)).isFile())
    .filter((path) => !unused.some((skipped) => `${path}/`.startsWith(`${skipped}/`)));
  const hash = createHash("sha256");
  for (const path of ["Cargo.toml", "Cargo.lock", "wasm-pack.toml", "scripts/wasm.js", ...sources.sort()]) {
    hash.update(`\0${path}\0`).update(readFileSync(join(root, path)));
  }
  return hash.digest("hex").slice(0, 16);
}

/**
 * @param {string} name
 * @param {Module} module
 * @param {string} folder
 */
function compile(name, module, folder) {
  const { wasmPack, env } = installWasmTools();
  say(`compiling the ${name} module to WebAssembly`);
  env.CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS = settings.rustflags.join(" ");
  for (const [key, value] of Object.entries(module["cargo-profile"])) {
    env[`CARGO_PROFILE_${settings.profile}_${key}`.toUpperCase().replaceAll("-", "_")] = String(value);
  }
  // A build that is cut short must not look finished.
  const draft = `${folder}.${process.pid}`;
  const output = ["--target", settings.target, "--out-dir", draft, "--out-name", name, "--no-pack"];
  const features = ["--no-default-features", "--features", module.features.join(",")];
  const build = ["build", `--${settings.profile}`, "--mode", "no-install", "--no-opt"];
  run([wasmPack, "--log-level", "error", ...build, ...output, "--", "--locked", ...features], { env });
  const wasm = join(draft, `${name}_bg.wasm`);
  run([...packageScript("binaryen/bin/wasm-opt"), ...module["wasm-opt"], wasm, "-o", wasm]);
  // The workers are handed a compiled module. A bundler would embed the file at this default address.
  const glue = join(draft, `${name}.js`);
  writeFileSync(glue, readFileSync(glue, "utf8").replace(/new URL\(.+import\.meta\.url\)/, "undefined"));
  rmSync(join(draft, ".gitignore"), { force: true });
  if (existsSync(folder)) rmSync(draft, { recursive: true });
  else renameSync(draft, folder);
}

function forgetOldBuilds() {
  const newestFirst = readdirSync(builds)
    .map((name) => join(builds, name))
    .sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs);
  for (const folder of newestFirst.slice(BUILDS_KEPT)) rmSync(folder, { recursive: true, force: true });
}

/** @param {string} name A module of wasm-pack.toml. */
export function buildWasm(name) {
  const module = settings.modules[name] ?? stop(`wasm-pack.toml has no module "${name}"`);
  const folder = join(builds, `${name}-${hashInputs(module)}`);
  mkdirSync(builds, { recursive: true });
  if (!existsSync(folder)) compile(name, module, folder);
  rmSync(join(root, module["out-dir"]), { recursive: true, force: true });
  cpSync(folder, join(root, module["out-dir"]), { recursive: true });
  utimesSync(folder, new Date(), new Date());
  forgetOldBuilds();
}
