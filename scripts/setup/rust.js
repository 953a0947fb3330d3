import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { asRoot, installPackages } from "./apt.js";
import { attempt, cache, output, preferPrograms, root, run, say, stop, which } from "./shell.js";

const TARGET = "wasm32-unknown-unknown";
/** What the pinned wasm-pack needs, which is more than the crate does. */
const OLDEST_FOR_TOOLS = "1.91";
/** Without a route to its server, rustup waits rather than fails. */
const RUSTUP_LIMIT_MS = 120_000;
const GET_RUSTUP = `Install Rust from https://rustup.rs, then run: rustup target add ${TARGET}`;
const DEBIAN = { rustc: "/usr/bin/rustc", cargo: "/usr/bin/cargo" };

/**
 * @param {string} file
 * @param {RegExp} pattern
 */
export function versionIn(file, pattern) {
  return (
    readFileSync(join(root, file), "utf8").match(pattern)?.[1] ?? stop(`${file} does not match ${pattern}`)
  );
}

/** @param {string} rustc */
function isRecent(rustc) {
  const version = output([rustc, "--version"])?.split(" ")[1];
  const needed = [versionIn("Cargo.toml", /^rust-version = "(.+)"/m), OLDEST_FOR_TOOLS];
  return (
    version !== undefined &&
    needed.every((oldest) => version.localeCompare(oldest, "en", { numeric: true }) >= 0)
  );
}

/** @param {string} rustc */
function targetFolder(rustc) {
  return output([rustc, "--print", "target-libdir", "--target", TARGET]) ?? "";
}

/** @param {string} rustc */
function buildsWasm(rustc) {
  return isRecent(rustc) && existsSync(targetFolder(rustc));
}

/**
 * @param {string[]} args
 * @param {string} why
 */
function tryRustup(args, why) {
  if (!which("rustup")) return false;
  say(`running "rustup ${args.join(" ")}", ${why}`);
  return attempt(["rustup", ...args], { timeout: RUSTUP_LIMIT_MS });
}

/** Leaves a recent enough `cargo` and `rustc` first on PATH. */
export function installRust() {
  if (!which("cc") && process.platform === "linux") {
    installPackages(["gcc", "libc6-dev"], "to link Rust programs", "Install a C compiler.");
  }
  if (isRecent("rustc")) return;
  if (tryRustup(["update", "stable"], "for a recent Rust") && isRecent("rustc")) return;
  installPackages(["rustc-web", "cargo-web"], "to compile the solver", GET_RUSTUP);
  preferPrograms("/usr/bin");
}

/** Leaves `cargo clippy` and `cargo fmt` working. */
export function installRustLinters() {
  installRust();
  if (output(["cargo", "clippy", "--version"]) && output(["cargo", "fmt", "--version"])) return;
  const why = "to check the Rust code";
  if (which("cargo") !== DEBIAN.cargo && tryRustup(["component", "add", "clippy", "rustfmt"], why)) return;
  const otherwise = "Run: rustup component add clippy rustfmt";
  installPackages(["rustc-web", "cargo-web", "rust-web-clippy", "rustfmt-web"], why, otherwise);
  preferPrograms("/usr/bin");
}

/** Gives Debian's compiler the target, by compiling the standard library from Debian's copy of its source. */
function buildStandardLibrary() {
  const why = "to build Rust's WebAssembly target without rustup's downloads";
  installPackages(["rustc-web", "cargo-web", "rust-web-src"], why, GET_RUSTUP);
  say("compiling Rust's standard library for WebAssembly (about a minute, once)");
  const crate = join(cache, "standard-library");
  mkdirSync(join(crate, "src"), { recursive: true });
  writeFileSync(join(crate, "Cargo.toml"), '[package]\nname = "empty"\nedition = "2021"\n[workspace]\n');
  writeFileSync(join(crate, "src/lib.rs"), "");
  run([DEBIAN.cargo, "build", "--release", "--target", TARGET, "-Zbuild-std=std,panic_abort,test"], {
    cwd: crate,
    env: {
      RUSTC: DEBIAN.rustc,
      RUSTC_BOOTSTRAP: "1",
      RUSTFLAGS: "-Cembed-bitcode=yes -Zforce-unstable-if-unmarked",
      CARGO_TARGET_DIR: join(crate, "target"),
    },
  });
  const built = join(crate, "target", TARGET, "release/deps");
  const libraries = readdirSync(built).filter((name) => /^lib(?!empty-).*\.(rlib|rmeta)$/.test(name));
  run(asRoot(["install", "-D", "-m644", "-t", targetFolder(DEBIAN.rustc), ...libraries]), { cwd: built });
  rmSync(crate, { recursive: true });
}

/** Debian's Rust ships no linker for WebAssembly: rustup's does, and so does LLVM. */
function wasmLinker() {
  const linker = join(output(["rustc", "--print", "target-libdir"]) ?? "", "../bin/rust-lld");
  if (existsSync(linker)) return linker;
  installPackages(["lld-19"], "to link WebAssembly", GET_RUSTUP);
  return "wasm-ld-19";
}

/** The environment in which cargo can build for WebAssembly. */
export function installWasmTarget() {
  if (which("rustc") !== DEBIAN.rustc && buildsWasm("rustc")) return {};
  if (!buildsWasm(DEBIAN.rustc)) {
    const added = tryRustup(["target", "add", TARGET], "to compile the solver to WebAssembly");
    if (added && buildsWasm("rustc")) return {};
    buildStandardLibrary();
  }
  return {
    PATH: `/usr/bin:${process.env.PATH}`,
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: wasmLinker(),
  };
}
