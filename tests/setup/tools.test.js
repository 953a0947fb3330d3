// The set-up, with stand-ins for cargo and cargo-binstall as the only programs on PATH.
import assert from "node:assert/strict";
import { chmodSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { runProgram, tempFolder } from "../support/cli.js";

const options = { skip: process.platform === "win32" && "the stand-ins are scripts" };
const script = (body) => `#!${process.execPath}\n${body}`;
const tool = (version) => script(`console.log("tool ${version}")`);
const FAILS = script('console.log("no luck"); process.exit(1)');
const INSTALLS = script(`
  const fs = require("node:fs");
  const after = (flag) => process.argv[process.argv.indexOf(flag) + 1];
  if (!process.argv.includes("tool-cli@1.2.3")) process.exit(1);
  console.log("Compiling one crate after another");
  fs.mkdirSync(after("--root") + "/bin", { recursive: true });
  fs.writeFileSync(after("--root") + "/bin/tool", ${JSON.stringify(tool("1.2.3"))}, { mode: 0o755 });`);

async function install(programs, cache = tempFolder()) {
  const folder = tempFolder(programs);
  for (const name of readdirSync(folder)) chmodSync(join(folder, name), 0o755);
  const code = `import { installCargoTool } from "${new URL("../../scripts/setup/wasm-tools.js", import.meta.url)}";
    installCargoTool({ crate: "tool-cli", program: "tool", version: "1.2.3", why: "to test" });`;
  const env = { PATH: folder, FIELDROUTE_CACHE: cache };
  const done = await runProgram(process.execPath, ["--input-type=module", "-e", code], { env });
  assert.equal(done.stdout, "");
  const lines = done.stderr.split("\n").filter(Boolean);
  return [done.code, ...lines.map((line) => line.replace(/^fieldroute: (\w+).*/, "$1"))];
}

test("a tool is compiled once, in one line, unless its very version is there", options, async () => {
  const cache = tempFolder();
  assert.deepEqual(await install({ cargo: INSTALLS, tool: tool("1.2.4") }, cache), [0, "compiling"]);
  assert.deepEqual(await install({ cargo: FAILS }, cache), [0]);
  assert.deepEqual(await install({ cargo: FAILS, tool: tool("1.2.3") }), [0]);
});

test("a prebuilt tool comes first, and compiling is the way on if there is none", options, async () => {
  assert.deepEqual(await install({ cargo: FAILS, "cargo-binstall": INSTALLS }), [0, "fetching"]);
  const outcome = await install({ cargo: INSTALLS, "cargo-binstall": FAILS });
  assert.deepEqual(outcome, [0, "fetching", "no luck", "compiling"]);
});

test("a step that fails shows its output and its command", options, async () => {
  assert.deepEqual(await install({ cargo: FAILS }), [1, "compiling", "no luck", "trying", "no luck", "this"]);
});

test("a tool whose newest dependencies do not compile gets those of its release", options, async () => {
  const cargo = INSTALLS.replace("tool-cli@1.2.3", "--locked");
  assert.deepEqual(await install({ cargo }), [0, "compiling", "trying"]);
});
