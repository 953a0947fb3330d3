// node scripts/lint.js [--dev]: formatting, lints and types, for all code. The types need a build.
import { packageScript } from "./setup/npm.js";
import { installRustLinters } from "./setup/rust.js";
import { run, say } from "./setup/shell.js";
import { build } from "./steps.js";

const dev = process.argv.includes("--dev");
await build({ dev, names: dev ? ["solver", "desk", "files", "roads"] : [] });
installRustLinters();
say("checking the formatting and lints of the TypeScript");
run([...packageScript("@biomejs/biome/bin/biome"), "ci", "--error-on-warnings"]);
say("checking its types");
run([...packageScript("typescript/bin/tsc"), "--project", dev ? "scripts/tsconfig.dev.json" : "."]);
say("checking the formatting, lints and documentation of the Rust");
run(["cargo", "fmt", "--check"]);
run(["cargo", "clippy", "--locked", "--all-targets", "--all-features", "--", "--deny", "warnings"]);
run(["cargo", "doc", "--locked", "--no-deps", "--all-features"], {
  env: { RUSTDOCFLAGS: "--deny warnings" },
});
