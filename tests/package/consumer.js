// An app outside the checkout: a copy of examples/ with the package installed, as a stranger would have it.
import assert from "node:assert/strict";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { npm } from "../../scripts/setup/npm.js";
import { root } from "../../scripts/setup/shell.js";
import { runProgram, tempFolder } from "../support/cli.js";

/** The environment of a user's shell, less what `npm test` and the test runner add. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(registry|cache|cafile))|NODE_TEST)/.test(name),
  ),
);

/** Runs a command that must succeed, and resolves with its output. */
export async function succeed(cwd, [program, ...args], moreEnv) {
  const { code, stdout, stderr } = await runProgram(program, args, { cwd, env: { ...env, ...moreEnv } });
  assert.equal(code, 0, `${args.join(" ")}\n${stdout}\n${stderr}`);
  return stdout;
}

/** Installs the package from `source` into a new app. */
export async function createApp(source) {
  const app = tempFolder();
  cpSync(join(root, "examples"), app, {
    recursive: true,
    filter: (path) => !/node_modules|package-lock/.test(path),
  });
  writeFileSync(join(app, "package.json"), '{ "private": true, "type": "module" }');
  await succeed(app, [...npm, "install", "--prefer-offline", "--no-audit", "--allow-git=root", source]);
  return app;
}

/** An app with the tarball of the last build, and with the bundlers and React lent from the checkout. */
export async function createAppFromTarball() {
  // Packed from a copy with no scripts: `prepare` would rebuild dist/ under the other tests.
  const copy = tempFolder();
  const { scripts: _, ...manifest } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  writeFileSync(join(copy, "package.json"), JSON.stringify(manifest));
  for (const path of manifest.files) cpSync(join(root, path), join(copy, path), { recursive: true });
  const [{ filename }] = JSON.parse(await succeed(copy, [...npm, "pack", "--json"]));
  const app = await createApp(join(copy, filename));
  for (const name of ["react", "react-dom", "scheduler"]) {
    cpSync(join(root, "node_modules", name), join(app, "node_modules", name), { recursive: true });
  }
  return app;
}

/** What the examples print. */
export const PLANNED = /\d routes cost \d+\.\d\d/;

/** Waits until the page's element has a plan that serves every field. */
export async function assertPlans(page) {
  await page.waitForFunction(() => document.querySelector("fieldroute-planner").plan?.routes.length > 0);
  assert.deepEqual(await page.evaluate(() => document.querySelector("fieldroute-planner").plan.unserved), []);
}
