// What release 0.1.0 offered must stay. Its list is never edited; more may be offered beside it.
import assert from "node:assert/strict";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { createPlanner } from "fieldroute";
import { createFiles } from "fieldroute/files";
import { dist, site } from "../../scripts/folders.js";
import { packageScript } from "../../scripts/setup/npm.js";
import { root } from "../../scripts/setup/shell.js";
import { openBlankPage } from "../api/blank-page.js";
import { runCli, tempFolder } from "../support/cli.js";
import { settled } from "../support/planner.js";
import { smallProblem } from "../support/problems.js";
import { succeed } from "./consumer.js";

const readJson = (path) => JSON.parse(readFileSync(join(root, path), "utf8"));
const released = readJson("tests/fixtures/released-0.1.0.json");

function assertKept(names, isThere, what) {
  assert.deepEqual(
    names.filter((name) => !isThere(name)),
    [],
    `${what} are gone`,
  );
}

/** Each text within a JSON value, with the keys that lead to it. */
const leaves = (value, path = "") =>
  typeof value === "string"
    ? [{ path, value }]
    : Object.entries(value).flatMap(([key, part]) => leaves(part, `${path} ${key}`));

test("the package's entry points, its documented files and the site's pages", () => {
  const { bin, types, exports } = readJson("package.json");
  const now = new Map(leaves({ bin, types, exports }).map(({ path, value }) => [path, value]));
  const entries = leaves(released.package);
  assertKept(entries, ({ path, value }) => now.get(path) === value, "entry points");
  const files = entries.map(({ value }) => value).filter((path) => /dist\/[^*]/.test(path));
  assertKept([...files, ...released.files], (path) => existsSync(join(dist, "..", path)), "files");
  assertKept(released.pages, (path) => existsSync(join(site, path)), "pages");
});

test("the functions, classes and methods", async (t) => {
  for (const [entry, names] of Object.entries(released.values)) {
    const module = await import(entry);
    assertKept(names, (name) => typeof module[name] === "function", `exports of ${entry}`);
  }
  const [planner, files] = [await createPlanner({ workers: 1 }), createFiles()];
  t.after(() => [planner.dispose(), files.dispose()]);
  assertKept(released.plannerMethods, (name) => typeof planner[name] === "function", "the planner's methods");
  assertKept(released.filesMethods, (name) => typeof files[name] === "function", "the methods for files");
  assert.equal(planner.workers, 1);
});

test("the types", async () => {
  const imports = Object.entries(released.types).map(
    ([entry, names]) => `export type { ${names} } from "${entry}";`,
  );
  const { name, exports } = readJson("package.json");
  const folder = tempFolder({
    "package.json": { name, type: "module", exports },
    "types.ts": imports.join("\n"),
  });
  symlinkSync(dist, join(folder, "dist"), "junction");
  const flags = ["--noEmit", "--strict", "--target", "es2022", "--module", "nodenext", "types.ts"];
  await succeed(folder, [...packageScript("typescript/bin/tsc"), ...flags]);
});

test("the commands and their flags", async () => {
  for (const [command, flags] of Object.entries(released.commands)) {
    // A command's help and its parser read the same list.
    const { code, stdout, stderr } = await runCli([command, "--help"]);
    assert.equal(code, 0, stderr);
    assertKept(flags, (flag) => stdout.includes(`\n  --${flag} `), `flags of ${command}`);
  }
});

test("the element's attributes, properties, events, panels and CSS variables", async (t) => {
  const page = await openBlankPage(t);
  const found = await page.evaluate(
    async ([{ attributes, properties, events }, problem]) => {
      await import("./element.js");
      const create = () => document.createElement("fieldroute-planner");
      const works = ([attribute, property]) => {
        const element = create();
        element.setAttribute(attribute, "1");
        return Boolean(element[property]);
      };
      const element = Object.assign(create(), { problem, settings: { iterations: 2, seed: 1 } });
      window.heard = new Set();
      for (const type of events) element.addEventListener(type, () => window.heard.add(type));
      document.body.append(element);
      return {
        attributes: Object.entries(attributes)
          .filter(works)
          .map(([attribute]) => attribute),
        properties: properties.filter((property) => property in create()),
        panels: element.store.features.flatMap(({ panels = [] }) => panels.map(({ id }) => id)),
        styles: element.constructor.styles.join(""),
      };
    },
    [released, smallProblem()],
  );
  assertKept(Object.keys(released.attributes), (name) => found.attributes.includes(name), "attributes");
  assertKept(released.properties, (name) => found.properties.includes(name), "properties");
  assertKept(released.panels, (name) => found.panels.includes(name), "panels");
  assertKept(released.cssVariables, (name) => found.styles.includes(`var(${name},`), "CSS variables");

  await settled(page);
  const heard = await page.evaluate(async () => {
    const element = document.querySelector("fieldroute-planner");
    await element.store.edit((problem) => ({ ...problem, name: "Edited" }));
    element.problem = { ...element.problem, days: -1 };
    await element.updateComplete;
    await new Promise((resolve) => setTimeout(resolve));
    await element.store.settled();
    await new Promise((resolve) => setTimeout(resolve));
    return [...window.heard];
  });
  assertKept(released.events, (name) => heard.includes(name), "events");
});
