import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { site } from "../../scripts/folders.js";
import { closeAfterPages, openPage } from "../support/browser.js";
import { loadProblem, settled, stateOf } from "../support/planner.js";
import { serveFolder } from "../support/server.js";
import { button, openPanel, saved } from "./desk.js";
import { smallFarm } from "./small-farm.js";

const built = (file) => readFileSync(join(site, file), "utf8");

test("after one visit the whole site works offline, and a new build waits to be asked for", async (t) => {
  const files = {};
  const server = await serveFolder(site, { base: "/deep/path/", files });
  closeAfterPages(t, server);
  const page = await openPage(t, server.url, { allowErrors: [/fetching the script/] });
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await loadProblem(page, smallFarm);
  await saved(page);

  files["service-worker.js"] = built("service-worker.js").replace('"hash":"', '"hash":"next');
  files["index.html"] = built("index.html").replace("<body", '<body data-build="next"');
  const build = () => page.locator("body").getAttribute("data-build");
  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  await button(page, "Reload").waitFor();
  await page.reload();
  assert.equal(await build(), null);
  await Promise.all([page.waitForEvent("load"), button(page, "Reload").click()]);
  assert.equal(await build(), "next");

  server.close();
  await page.goto(`${server.url}?from=bookmark`);
  await settled(page);
  assert.equal((await stateOf(page, "problem")).name, smallFarm.name);
  await (await openPanel(page, "Fields")).getByText("6 of 6").waitFor();
  const modules = built("service-worker.js").match(/assets\/[\w-]+\.wasm/g);
  assert.ok(modules.some((name) => name.includes("files")));
  for (const name of modules) assert.ok(await page.evaluate(async (name) => (await fetch(name)).ok, name));
  await page.goto(`${server.url}order.html`);
  await page.getByLabel("Phone").waitFor();
});
