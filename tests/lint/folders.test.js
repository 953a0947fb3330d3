import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";
import { test } from "node:test";
import { packageScript } from "../../scripts/setup/npm.js";
import { root } from "../../scripts/setup/shell.js";
import { runProgram, tempFolder } from "../support/cli.js";

/** From the top down. The folders of one row do not use each other. */
const ROWS = [
  ["www/site"],
  ["www/phone"],
  ["www/element"],
  ["www/views/day", "www/views/plan"],
  ["www/map"],
  ["www/ui"],
  ["www/state"],
  ["www/i18n"],
  ["js/api"],
];
const rowOf = (folder) => ROWS.findIndex((row) => row.includes(folder));
const mayUse = (from, to) =>
  from === "js/cli" ? to === "js/api" : to !== "js/cli" && rowOf(from) < rowOf(to);

const FORMS = [
  (path) => `export { a } from "${path}";`,
  (path) => `import type { A } from "${path}";\nexport type B = A;`,
  (path) => `import "${path}";`,
  (path) => `await import("${path}");`,
];

test("every folder of the page has its row", () => {
  const folders = readdirSync(join(root, "www"), { withFileTypes: true }).filter((each) =>
    each.isDirectory(),
  );
  const known = new Set(ROWS.flat().flatMap((folder) => /^www\/(\w+)/.exec(folder)?.[1] ?? []));
  assert.deepEqual(new Set(folders.map(({ name }) => name)), known);
});

test("the linter refuses every import against the order of the folders, and no other", async () => {
  const { overrides } = JSON.parse(readFileSync(join(root, "biome.json"), "utf8"));
  const project = tempFolder({ "biome.json": { overrides } });
  const folders = [...ROWS.flat(), "js/cli"];
  const wrong = [];
  for (const from of folders) {
    mkdirSync(join(project, from), { recursive: true });
    for (const to of folders.filter((folder) => folder !== from)) {
      for (const [index, form] of FORMS.entries()) {
        const file = `${from}/${to.replaceAll("/", "-")}-${index}.ts`;
        writeFileSync(join(project, file), form(`${posix.relative(from, to)}/a.ts`));
        if (!mayUse(from, to)) wrong.push(file);
      }
    }
  }
  const [node, biome] = packageScript("@biomejs/biome/bin/biome");
  const lint = [biome, "lint", "--reporter=github", "--max-diagnostics=none"];
  const { stdout } = await runProgram(node, lint, { cwd: project });
  const refused = [...stdout.matchAll(/^::error title=.*noRestrictedImports,file=([^,]+)/gm)];
  const names = refused.map(([, file]) => file.replaceAll("\\", "/").replace(/^.*\/(?=(www|js)\/)/, ""));
  assert.deepEqual(names.sort(), wrong.sort());
});
