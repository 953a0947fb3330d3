import { rmSync } from "node:fs";
import { join } from "node:path";
import { installRust, installWasmTarget, versionIn } from "./rust.js";
import { attempt, cache, output, preferPrograms, run, say, which } from "./shell.js";

/** A newer one may need a newer `OLDEST_FOR_TOOLS` in rust.js. */
const WASM_PACK_VERSION = "0.15.1";
const BINSTALL_LIMIT_MS = 60_000;

/** Both tools are compiled here, since they share many crates. */
const toolBuild = join(cache, "tool-build");

/**
 * Leaves one version of a program from crates.io first on PATH.
 * @param {{ crate: string, program: string, version: string, why: string }} tool
 */
export function installCargoTool({ crate, program, version, why }) {
  const folder = join(cache, `${program}-${version}`);
  preferPrograms(join(folder, "bin"));
  const isThere = () => output([program, "--version"])?.split(" ")[1] === version;
  if (isThere()) return;
  const wanted = [`${crate}@${version}`, "--root", folder, "--force"];

  // No package registry holds these programs ready to run. cargo-binstall fetches their makers' own builds.
  if (which("cargo-binstall")) {
    say(`fetching ${crate} ${version} with cargo-binstall, ${why}`);
    const fetch = ["cargo-binstall", ...wanted, "--no-confirm", "--strategies", "crate-meta-data"];
    if (attempt(fetch, { timeout: BINSTALL_LIMIT_MS }) && isThere()) return;
  }

  say(`compiling ${crate} ${version}, ${why} (under a minute, once)`);
  // An unoptimised build takes a third of the time, and these tools run for a second or two.
  // The default features only add a TLS library, which takes long to compile.
  const quickly = ["--debug", "--config=profile.dev.debug=false", "--no-default-features"];
  const install = ["cargo", "install", ...wanted, "--bin", program, "--target-dir", toolBuild, ...quickly];
  // With their newest dependencies the tools share the most crates, but those may have outgrown this Rust.
  if (attempt(install)) return;
  say(`trying again, with the dependencies that ${crate} was released with`);
  run([...install, "--locked"]);
}

/**
 * Installs all that `wasm-pack build` needs.
 * @returns {{ wasmPack: string, env: NodeJS.ProcessEnv }} The program, and the environment to run it in.
 */
export function installWasmTools() {
  installRust();
  installCargoTool({
    crate: "wasm-bindgen-cli",
    program: "wasm-bindgen",
    version: versionIn("Cargo.lock", /name = "wasm-bindgen"\s+version = "(.+)"/),
    why: "to write the JavaScript side of the WebAssembly modules",
  });
  installCargoTool({
    crate: "wasm-pack",
    program: "wasm-pack",
    version: WASM_PACK_VERSION,
    why: "to build the WebAssembly modules",
  });
  rmSync(toolBuild, { recursive: true, force: true });
  return { wasmPack: which("wasm-pack") ?? "wasm-pack", env: installWasmTarget() };
}
