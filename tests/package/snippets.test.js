// Runs the code in the README and the manual, in an app that has the package installed.
import assert from "node:assert/strict";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/setup/shell.js";
import { closeAfterPages, openPage } from "../support/browser.js";
import { serveFolder } from "../support/server.js";
import { assertPlans, createAppFromTarball, succeed } from "./consumer.js";

const app = await createAppFromTarball();
for (const name of ["solver-worker.js", "solver.wasm"]) {
  cpSync(join(app, "node_modules/fieldroute/dist", name), join(app, "vendor", name));
}

const runners = {
  async js(_, code) {
    writeFileSync(join(app, "snippet.js"), code);
    await succeed(app, [process.execPath, "snippet.js"]);
  },
  async html(t, code) {
    const server = await serveFolder(app, { files: { "index.html": code } });
    closeAfterPages(t, server);
    await assertPlans(await openPage(t, server.url));
  },
  async sh(_, code) {
    await succeed(app, ["sh", "-ec", code], { npm_config_yes: "false" });
  },
};

const pages = ["README.md", "docs/api.md", "docs/embedding.md", "docs/files.md", "docs/roads.md"];
for (const page of pages) {
  const blocks = [...readFileSync(join(root, page), "utf8").matchAll(/^```(js|html|sh)\n(.*?)^```/gms)];
  // Other shell commands, such as `npm test`, are for a checkout, or name files of the reader's own.
  const runnable = blocks.filter(
    ([, language, code]) =>
      language !== "sh" || (!/files|roads/.test(page) && /^(npx fieldroute .*\n)+$/.test(code)),
  );
  test(page, async (t) => {
    assert.ok(runnable.length > 0);
    for (const [index, [, language, code]] of runnable.entries()) {
      await t.test(`snippet ${index + 1}, ${language}`, (own) => runners[language](own, code));
    }
  });
}
