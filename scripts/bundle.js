import { chmodSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { build } from "vite";
import { cachedBuild, filesAt } from "./cached.js";
import { packageScript } from "./setup/npm.js";
import { installRust } from "./setup/rust.js";
import { root, run, say } from "./setup/shell.js";

const configFile = join(root, "vite.config.js");

export async function buildPackage() {
  await build({ configFile, root, mode: "package", logLevel: "warn" });
  chmodSync(join(root, "dist/cli.js"), 0o755);
  say("built the package in dist/");
}

export function buildTypes() {
  run([...packageScript("typescript/bin/tsc"), "--project", "scripts/tsconfig.types.json"]);
  // The declarations import the Rust types from here. Symbol.dispose would need a newer library than hosts may have.
  for (const name of readdirSync(join(root, "build/wasm"))) {
    const path = `build/wasm/${name}/${name}.d.ts`;
    const copy = join(root, "dist/types", path);
    mkdirSync(dirname(copy), { recursive: true });
    writeFileSync(copy, readFileSync(join(root, path), "utf8").replace(/^.*\[Symbol\.dispose\].*\n/gm, ""));
  }
}

export function buildSchemas() {
  const inputs = ["examples/schemas.rs", "src/model", "src/plan/format.rs"].flatMap(filesAt);
  cachedBuild({ name: "schemas", inputs, destination: "dist" }, (folder) => {
    installRust();
    say("writing the JSON Schemas");
    run([
      "cargo",
      "run",
      "--locked",
      "--no-default-features",
      "--features",
      "schema",
      "--example",
      "schemas",
      folder,
    ]);
  });
}

export async function buildSite() {
  await build({ configFile, logLevel: "warn" });
  say("built the static site in site/");
}
