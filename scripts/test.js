// node scripts/test.js [FILE...]: runs the given JavaScript test files, or every Rust and JavaScript test.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { installBrowser } from "./setup/browsers.js";
import { installRust } from "./setup/rust.js";
import { root, run } from "./setup/shell.js";

let files = process.argv.slice(2);
if (files.length === 0) {
  installRust();
  installBrowser("chromium");
  installBrowser("firefox");
  run(["cargo", "test", "--locked", "--features", "files,schema"], { stdio: "inherit" });
  run(["cargo", "run", "--locked", "--features", "files,schema", "--example", "plan"]);
  files = readdirSync(join(root, "tests"), { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".test.js"))
    .map((path) => join("tests", path));
}
// tsx lets a test import the page's TypeScript modules.
const flags = ["--import", "tsx", "--test", "--test-reporter=spec", "--test-concurrency=2"];
run([process.execPath, ...flags, ...files.sort()], { stdio: "inherit" });
