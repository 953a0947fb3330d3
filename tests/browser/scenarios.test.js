import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { openSite, siteUrl } from "../support/browser.js";
import { loadProblem, settled, stateOf } from "../support/planner.js";
import { button, editing, enter, openPanel, saved } from "./desk.js";
import { smallFarm } from "./small-farm.js";

/** A database as version 1 wrote it. People keep theirs: never write this file again. */
const version1 = JSON.parse(
  readFileSync(new URL("../fixtures/scenarios/stored-v1.json", import.meta.url), "utf8"),
);

/** Opens the site in a browser that already holds a database, and has room for `quotaSize` bytes. */
function openWith(t, dump, quotaSize) {
  const fill = ({ version, stores }) =>
    new Promise((resolve) => {
      const request = indexedDB.open("fieldroute", version);
      request.onupgradeneeded = () => {
        const summaries = request.result.createObjectStore("summaries", { keyPath: "id" });
        const contents = request.result.createObjectStore("contents");
        for (const [index, summary] of stores.summaries.entries()) {
          summaries.put(summary);
          contents.put(stores.contents[index], summary.id);
        }
      };
      request.onsuccess = () => resolve(request.result.close());
    });
  const before = async (page) => {
    await page.route("**/blank", (route) => route.fulfill({ contentType: "text/html", body: "" }));
    await page.goto(await siteUrl("blank"));
    const session = await page.context().newCDPSession(page);
    await session.send("Storage.overrideQuotaForOrigin", { origin: new URL(page.url()).origin, quotaSize });
    await page.evaluate(fill, dump);
  };
  return openSite(t, { before });
}

async function downloaded(page, label) {
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, label).first().click()]);
  return JSON.parse(readFileSync(await file.path(), "utf8"));
}

const patchProblem = (page, patch) =>
  editing(page, () =>
    page.evaluate((patch) => {
      document.querySelector("fieldroute-planner").store.edit((problem) => ({ ...problem, ...patch }));
    }, patch),
  );

async function reloaded(page) {
  await page.reload();
  await settled(page);
  return stateOf(page, "problem");
}

test("a version 1 scenario opens, and its copy is compared by cost", async (t) => {
  const page = await openWith(t, version1);
  await settled(page);
  const { problem, plan, now, changeCost } = version1.stores.contents[0];
  assert.deepEqual(await stateOf(page, "problem"), problem);
  assert.deepEqual((await stateOf(page, "plan")).routes, plan.routes);
  assert.deepEqual(
    [await stateOf(page, "now"), (await stateOf(page, "settings")).changeCost],
    [now, changeCost],
  );

  const panel = await openPanel(page, "Scenarios");
  await editing(page, () => button(panel, "Work on a copy").click());
  await editing(page, () => enter(panel.getByLabel("Name of this scenario"), "Dear diesel"));
  await patchProblem(page, { costs: { perKm: 9 } });
  const difference = (await stateOf(page, "plan")).cost.total - plan.cost.total;
  await panel
    .getByText(
      `−${difference.toLocaleString("en-GB", { minimumFractionDigits: 2, maximumFractionDigits: 2 })} against`,
    )
    .waitFor();

  await editing(page, () => button(panel, `Open ${problem.name}`).click());
  assert.deepEqual(await stateOf(page, "problem"), problem);
  await button(panel, "Delete Dear diesel").click();
  await button(page, "Bring it back").click();
  await editing(page, () => button(panel, "Open Dear diesel").click());
  await saved(page);
  assert.equal((await reloaded(page)).costs.perKm, 9);
});

test("a reload in mid-solve brings back the problem and the last plan", async (t) => {
  const page = await openSite(t);
  await loadProblem(page, smallFarm);
  await page.evaluate(() => {
    const { store } = document.querySelector("fieldroute-planner");
    store.set({ settings: { seconds: 3000 } });
    return store.edit((problem) => ({ ...problem, name: "Five", fields: problem.fields.slice(1) }));
  });
  await page.waitForFunction(() => !document.querySelector("fieldroute-planner").store.state.stale);
  await saved(page);
  assert.equal(await stateOf(page, "solving"), true);
  assert.equal((await reloaded(page)).name, "Five");
  const plan = await stateOf(page, "plan");
  assert.deepEqual([plan.routes.flatMap(({ stops }) => stops).length, plan.search], [5, undefined]);
});

test("undoing the opening of a problem overwrites neither scenario, and an untouched one is kept once", async (t) => {
  const page = await openWith(t, version1);
  await settled(page);
  for (const _ of [1, 2]) {
    await loadProblem(page, smallFarm);
    await saved(page);
  }
  for (const _ of [1, 2]) await editing(page, () => button(page, "Undo").click());
  await patchProblem(page, { name: "Renamed" });
  await saved(page);
  assert.deepEqual(
    (await stateOf(page, "scenarios")).list.map(({ name }) => name),
    ["Renamed", smallFarm.name],
  );
});

test("a second tab follows the first, and when both edit at once both are kept", async (t) => {
  const first = await openWith(t, version1);
  await settled(first);
  const second = await first.context().newPage();
  await second.goto(await siteUrl());
  await settled(second);
  await patchProblem(first, { currency: "EUR" });
  await second.getByText("now has the changes made in another tab").waitFor();
  assert.equal((await stateOf(second, "problem")).currency, "EUR");

  // Unheard, as if the two edits came in the same instant.
  await first.evaluate(() => {
    BroadcastChannel.prototype.postMessage = () => {};
  });
  await patchProblem(first, { name: "First" });
  await saved(first);
  await patchProblem(second, { name: "Second" });
  await second.getByText("Both are kept").waitFor();
  await second.getByText("Second (copy)").waitFor();
  await saved(second);
  assert.deepEqual([(await reloaded(first)).name, (await reloaded(second)).name], ["First", "Second (copy)"]);
});

test("full storage is reported with a download, and keeps what it held", async (t) => {
  const page = await openWith(t, version1, 1_000_000);
  await settled(page);
  // Noise, since the browser compresses what it stores.
  await patchProblem(page, { name: "Too much", meta: randomBytes(2_000_000).toString("base64") });
  await page.getByText("storage is full").waitFor();
  assert.equal((await downloaded(page, "Download the problem")).name, "Too much");
  page.on("dialog", (dialog) => dialog.accept());
  assert.deepEqual(await reloaded(page), version1.stores.contents[0].problem);
});

test("with storage blocked the planner works, and says that nothing is saved", async (t) => {
  const block = () => {
    for (const name of ["indexedDB", "localStorage", "sessionStorage"]) {
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException("", "SecurityError");
        },
      });
    }
  };
  const page = await openSite(t, { before: (page) => page.addInitScript(block) });
  await page.getByText("blocks storage").waitFor();
  await settled(page);
  assert.ok((await downloaded(page, "Download the plan")).routes.length > 0);
});

const spoilers = {
  "a newer database": [/newer version/, (dump) => Object.assign(dump, { version: 2 })],
  "a newer scenario": [/newer version/, (dump) => Object.assign(dump.stores.summaries[0], { format: 2 })],
  "a damaged scenario": [
    /is damaged/,
    (dump) => Object.assign(dump.stores.contents[0].problem, { fields: 7 }),
  ],
};

for (const [name, [message, spoil]] of Object.entries(spoilers)) {
  test(`${name} is reported, can be downloaded, and is left as it is`, async (t) => {
    const dump = structuredClone(version1);
    spoil(dump);
    const page = await openWith(t, dump);
    await page.getByText(message).waitFor();
    await loadProblem(page, smallFarm);
    const { stores } = await downloaded(page, "Download the saved data");
    const index = stores.summaries.findIndex(({ id }) => id === dump.stores.summaries[0].id);
    assert.deepEqual(
      [stores.summaries[index], stores.contents[index]],
      [dump.stores.summaries[0], dump.stores.contents[0]],
    );
  });
}
