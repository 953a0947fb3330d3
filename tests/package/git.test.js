import assert from "node:assert/strict";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { root } from "../../scripts/setup/shell.js";
import { tempFolder } from "../support/cli.js";
import { createApp, PLANNED, succeed } from "./consumer.js";

test("an install from a git URL builds the package", async () => {
  // A repository of the files as they are now, committed or not.
  const repository = tempFolder();
  const listing = await succeed(root, [
    "git",
    "ls-files",
    "-z",
    "--cached",
    "--others",
    "--exclude-standard",
  ]);
  for (const path of listing.split("\0")) {
    if (path && existsSync(join(root, path))) cpSync(join(root, path), join(repository, path));
  }
  const identity = [
    "-c",
    "user.name=Test",
    "-c",
    "user.email=test@example.invalid",
    "-c",
    "commit.gpgsign=false",
  ];
  for (const args of [["init"], ["add", "."], ["commit", "--message", "Copy"]]) {
    await succeed(repository, ["git", ...identity, ...args]);
  }

  const app = await createApp(`git+${pathToFileURL(repository)}`);
  assert.match(await succeed(app, [process.execPath, "node/plan.js"]), PLANNED);
  for (const path of ["element.js", "plan.schema.json", "types/www/api/index.d.ts"]) {
    assert.ok(existsSync(join(app, "node_modules/fieldroute/dist", path)), path);
  }
});
