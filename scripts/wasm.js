// Builds the WebAssembly modules of wasm-pack.toml.
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { parse, stringify } from "smol-toml";
import { cachedBuild, filesAt, hashOf, isCached } from "./cached.js";
import * as folders from "./folders.js";
import { packageScript } from "./setup/npm.js";
import { root, run, say, stop } from "./setup/shell.js";
import { installWasmTools } from "./setup/wasm-tools.js";

/**
 * @typedef {{ profile: string, "cargo-profile": string[], rustflags: string[], "wasm-opt"?: string[] }} Flags
 * @typedef {Omit<Flags, "profile"> & { features: string[], unused: string[] }} Module
 * @typedef {{ target: string, profile: string, dev: Flags, modules: Record<string, Module> }} Settings
 */

const settings = /** @type {Settings} */ (parse(readFileSync(join(root, "wasm-pack.toml"), "utf8")));

/**
 * The crate as a dynamic library alone. Cargo silently skips link-time optimisation for a crate that is also
 * a Rust library, and wasm-pack has no way to choose. Each module has its own, or they would outdate each other.
 * @param {string} name
 */
function dynamicCrate(name) {
  const folder = join(root, "build/crates", name);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const manifest = parse(readFileSync(join(root, "Cargo.toml"), "utf8"));
  const targets = { lib: { name, "crate-type": ["cdylib"] }, example: [], test: [], bench: [] };
  writeFileSync(join(folder, "Cargo.toml"), stringify({ ...manifest, ...targets }));
  copyFileSync(join(root, "Cargo.lock"), join(folder, "Cargo.lock"));
  symlinkSync(join(root, "src"), join(folder, "src"), "junction");
  return folder;
}

/**
 * @param {string} name
 * @param {Flags & { features: string[] }} module
 * @param {string} folder
 */
function compile(name, module, folder) {
  const { wasmPack, env } = installWasmTools();
  say(`compiling the ${name} module to WebAssembly${folders.isDev ? ", for development" : ""}`);
  env.CARGO_TARGET_DIR = process.env.CARGO_TARGET_DIR ?? join(root, "target");
  env.CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS = module.rustflags.join(" ");
  const profile = module["cargo-profile"].map((line) => `--config=profile.${module.profile}.${line}`);
  const output = ["--target", settings.target, "--out-dir", folder, "--out-name", name, "--no-pack"];
  const features = ["--no-default-features", "--features", module.features.join(",")];
  const build = ["build", dynamicCrate(name), `--${module.profile}`, "--mode", "no-install", "--no-opt"];
  run([wasmPack, "--log-level", "error", ...build, ...output, "--", "--locked", ...features, ...profile], {
    env,
  });
  const wasm = join(folder, `${name}_bg.wasm`);
  if (module["wasm-opt"])
    run([...packageScript("binaryen/bin/wasm-opt"), ...module["wasm-opt"], wasm, "-o", wasm]);
  // The workers are handed a compiled module. A bundler would embed the file at this default address.
  const glue = join(folder, `${name}.js`);
  writeFileSync(glue, readFileSync(glue, "utf8").replace(/new URL\(.+import\.meta\.url\)/, "undefined"));
  rmSync(join(folder, ".gitignore"), { force: true });
}

/**
 * Not kept in the cache: the many builds of a day's work would push the full ones out.
 * @param {string} name
 * @param {Module} module
 * @param {string[]} inputs
 */
function buildForDevelopment(name, { features }, inputs) {
  const folder = join(folders.wasm, name);
  const [stamp, hash] = [join(folder, "inputs.sha256"), hashOf(inputs)];
  if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== hash) {
    rmSync(stamp, { force: true });
    compile(name, { ...settings.dev, features }, folder);
    writeFileSync(stamp, hash);
  }
  // TypeScript reads the declarations where the full build writes them. Both builds give the same types.
  const declared = join(root, "build/wasm", name);
  mkdirSync(declared, { recursive: true });
  copyFileSync(join(folder, `${name}.d.ts`), join(declared, `${name}.d.ts`));
}

/** @param {string} name A module of wasm-pack.toml. */
function recipeOf(name) {
  const module = settings.modules[name] ?? stop(`wasm-pack.toml has no module "${name}"`);
  const sources = filesAt("src").filter(
    (path) => !module.unused.some((skip) => `${path}/`.startsWith(`${skip}/`)),
  );
  return { name, module, inputs: ["wasm-pack.toml", "scripts/wasm.js", ...sources] };
}

/** Whether a full build of the module would compile nothing. @param {string} name */
export const isBuilt = (name) => isCached(recipeOf(name));

/** @param {string} name */
export function buildWasm(name) {
  const { module, inputs } = recipeOf(name);
  if (folders.isDev) return buildForDevelopment(name, module, inputs);
  cachedBuild({ name, inputs, destination: join(folders.wasm, name) }, (folder) =>
    compile(name, { profile: settings.profile, ...module }, folder),
  );
}
