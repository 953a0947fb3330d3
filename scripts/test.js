// node scripts/test.js [--dev] [FILE...]: builds, then runs the given test files or every test.
// --dev runs them on the development build, less those of tests/package/, which pack and weigh the full one.
import { existsSync, readdirSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import { parseArgs } from "node:util";
import { installBrowser } from "./setup/browsers.js";
import { installRust } from "./setup/rust.js";
import { root, run, stop } from "./setup/shell.js";
import { build } from "./steps.js";

const FEATURES = ["--locked", "--features", "files,roads,schema"];

const { values, positionals } = parseArgs({ options: { dev: { type: "boolean" } }, allowPositionals: true });
const { dev } = values;

/** @param {string} file */
const partsOf = (file) => relative(join(root, "tests"), resolve(file)).split(sep);

/** @param {string} file */
const fitsBuild = (file) => !dev || partsOf(file)[0] !== "package";

/** @param {string} file A test program such as tests/desk.rs, or a module of one such as tests/files/values.rs. */
function testRust(file) {
  const [program = "", module = "main"] = partsOf(file).map((part) => part.replace(/\.rs$/, ""));
  const filter = module === "main" ? [] : [`${module}::`];
  installRust();
  run(["cargo", "test", ...FEATURES, "--test", program, ...filter], { stdio: "inherit" });
}

/** @param {string[]} files */
function testJavaScript(files) {
  // tsx lets a test import the page's TypeScript modules.
  const imports = ["--import=tsx", ...(dev ? ["--import=./scripts/dev-package.js"] : [])];
  const flags = ["--test", "--test-reporter=spec", "--test-concurrency=2"];
  run([process.execPath, ...imports, ...flags, ...files.sort()], { stdio: "inherit" });
}

const buildForTests = () =>
  build({ dev, names: dev ? ["solver", "desk", "files", "roads", "package", "site"] : [] });

if (positionals.length === 0) {
  await buildForTests();
  installRust();
  installBrowser("chromium");
  installBrowser("firefox");
  run(["cargo", "test", ...FEATURES], { stdio: "inherit" });
  run(["cargo", "run", ...FEATURES, "--example", "plan"]);
  const all = readdirSync(join(root, "tests"), { recursive: true, encoding: "utf8" });
  const files = all.filter((path) => path.endsWith(".test.js")).map((path) => join(root, "tests", path));
  testJavaScript(files.filter(fitsBuild));
} else {
  for (const file of positionals) {
    if (!existsSync(file)) stop(`there is no file ${file}. Name one of tests/, such as tests/desk.rs`);
    if (!fitsBuild(file)) stop(`${file} tests the full build. Run: npm test -- ${file}`);
  }
  for (const file of positionals.filter((name) => name.endsWith(".rs"))) testRust(file);
  const scripts = positionals.filter((name) => !name.endsWith(".rs"));
  if (scripts.length > 0) {
    await buildForTests();
    testJavaScript(scripts);
  }
}
