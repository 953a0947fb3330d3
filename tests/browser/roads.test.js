import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import { createPlanner } from "fieldroute";
import { createRouter, readRoads } from "fieldroute/roads";
import { greatCircleKm, pairsOf } from "../../js/api/roads/places.ts";
import { site } from "../../scripts/folders.js";
import { farmOnTheLand, osm } from "../roads/land.js";
import { keepInside, startOverpass } from "../roads/servers.js";
import { closeAfterPages, openPage, openSite, PHONE } from "../support/browser.js";
import {
  chooseFromMenu,
  dropFile,
  loadProblem,
  pixelOf,
  pointer,
  settled,
  stateOf,
} from "../support/planner.js";
import { serveFolder } from "../support/server.js";
import { button, editing, enter, fieldOf, openPanel, saved, select } from "./desk.js";

const planner = await createPlanner({ workers: 1 });
after(() => planner.dispose());
const network = await readRoads(Buffer.from(osm), farmOnTheLand());
const packed = gzipSync(osm);
const STRAIGHT = "The distance is a straight-line estimate.";
const credit = (page) => page.getByRole("link", { name: "© OpenStreetMap contributors" });

async function open(t, problem = farmOnTheLand(), options = {}) {
  const outside = [];
  const page = await openSite(t, {
    ...options,
    before: async (page) => [await keepInside(page, outside), await options.before?.(page)],
  });
  t.after(() => assert.deepEqual(outside, []));
  await loadProblem(page, problem);
  return page;
}

async function addRoads(page) {
  await editing(page, () => dropFile(page, "land.osm.gz", packed));
  await credit(page).waitFor();
}

/** The page's tables are those that the API measures afresh, and its plan is priced by them. */
async function assertByRoad(page, size) {
  const [problem, plan, router] = [
    await stateOf(page, "problem"),
    await stateOf(page, "plan"),
    createRouter(network, { size }),
  ];
  const fresh = (await router.measure(problem).finally(() => router.dispose())).problem;
  assert.deepEqual(problem, fresh);
  const priced = await planner.evaluate(fresh, plan);
  assert.deepEqual([priced.violations, priced.km], [[], plan.km]);
}

async function drag(page, location, by) {
  const [[x, y], mouse] = [await pixelOf(page, location), await pointer(page, "mouse")];
  await mouse.down([x, y]);
  for (const share of [0.5, 1]) {
    const before = await page.evaluateHandle(() => document.querySelector("fieldroute-planner").problem);
    await mouse.move([x + share * by, y - share * by]);
    // The plan follows while the button is down.
    await page.waitForFunction((was) => {
      const { problem, plan } = document.querySelector("fieldroute-planner");
      return problem !== was && plan;
    }, before);
  }
  await mouse.up();
  await settled(page);
}

async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), chooseFromMenu(page, "Save", name)]);
  return JSON.parse(readFileSync(await file.path(), "utf8"));
}

test("a dropped file puts the plan on the roads, which the map and the exports follow, until Undo", async (t) => {
  const requests = [];
  const page = await open(t, undefined, {
    before: (page) => page.on("request", (request) => requests.push(request.url())),
  });
  await page.getByText(STRAIGHT).waitFor();
  assert.ok(!requests.some((url) => /roads.*\.wasm/.test(url)));
  await addRoads(page);
  await assertByRoad(page);
  assert.equal(await credit(page).getAttribute("href"), "https://www.openstreetmap.org/copyright");
  assert.deepEqual(await download(page, "Problem as JSON"), await stateOf(page, "problem"));
  const { features } = await download(page, "Routes and cells as GeoJSON");
  const routes = features.filter(({ properties }) => properties.kind === "route");
  assert.equal(routes.length, 2);
  for (const { geometry, properties } of routes)
    assert.ok(
      Math.abs(
        pairsOf(geometry.coordinates).reduce((sum, pair) => sum + greatCircleKm(...pair), 0) - properties.km,
      ) < 0.01,
    );

  await openPanel(page, "Plan");
  await page.getByText("Total cost").waitFor();
  assert.equal(await page.getByText(STRAIGHT).count(), 0);
  await editing(page, () => button(page, "Undo").click());
  await page.getByText(STRAIGHT).waitFor();
  await credit(page).waitFor({ state: "detached" });
  await editing(page, () => button(page, "Redo").click());
  await credit(page).waitFor();
});

test("a drag sends the workers a row and a column, and every kind of edit keeps the tables true", async (t) => {
  const spy = () => {
    const send = Worker.prototype.postMessage;
    const size = (value) =>
      ArrayBuffer.isView(value)
        ? value.byteLength
        : typeof value === "string"
          ? value.length
          : value && typeof value === "object"
            ? Object.values(value).reduce((sum, part) => sum + size(part), 0)
            : 8;
    globalThis.sent = [];
    Worker.prototype.postMessage = function (message) {
      globalThis.sent.push(size(message));
      send.call(this, message);
    };
  };
  const page = await open(t, farmOnTheLand(200), { before: (page) => page.addInitScript(spy) });
  await addRoads(page);
  await select(page, "F7");
  await page.evaluate(() => globalThis.sent.splice(0));
  await drag(page, (await fieldOf(page, "F7")).location, 40);
  // A table has 323 kB.
  assert.ok(Math.max(...(await page.evaluate(() => globalThis.sent))) < 80_000);
  await assertByRoad(page);
  await editing(page, () => button(page, "Delete").click());
  await assertByRoad(page);
  await button(page, "Add center").click();
  await editing(page, async () => page.mouse.click(...(await pixelOf(page, [11.06, 49.05]))));
  await assertByRoad(page);
  for (const _ of [1, 2, 3]) await editing(page, () => button(page, "Undo").click());
  assert.deepEqual((await stateOf(page, "problem")).fields, farmOnTheLand(200).fields);
  await assertByRoad(page);
});

test("a field is entered where its boundary meets a road, at a gate that is dragged from there, or one that is set", async (t) => {
  const problem = farmOnTheLand(4);
  const [x, y] = problem.fields[0].location;
  const ring = [
    [-2, -1],
    [2, -1],
    [2, 1],
    [-2, 1],
    [-2, -1],
  ].map(([dx, dy]) => [x + dx * 0.003, y + dy * 0.003]);
  problem.fields[0].boundary = { type: "Polygon", coordinates: [ring] };
  const page = await open(t, problem);
  await addRoads(page);
  await select(page, "F1");
  const entrance = await page.waitForFunction(() =>
    document.querySelector("fieldroute-planner").store.state.entrances?.get("F1"),
  );
  await drag(page, await entrance.jsonValue(), 30);
  const { gate, location } = await fieldOf(page, "F1");
  assert.deepEqual([gate.length, location], [2, [x, y]]);
  await assertByRoad(page);
  await editing(page, () => button(page, "Remove gate").click());
  assert.equal((await fieldOf(page, "F1")).gate, undefined);

  await select(page, "F2");
  await button(page, "Set gate").click();
  await editing(page, async () => page.mouse.click(...(await pixelOf(page, [11.08, 49.06]))));
  const before = await fieldOf(page, "F2");
  assert.ok(greatCircleKm(before.gate, [11.08, 49.06]) < 0.03);
  await drag(page, before.location, -20);
  const after = await fieldOf(page, "F2");
  assert.ok(Math.abs(after.gate[0] - before.gate[0] - (after.location[0] - before.location[0])) < 1e-6);
  await assertByRoad(page);
});

test("a damaged file changes nothing, a far place is named, and a size is measured again", async (t) => {
  const problem = farmOnTheLand();
  Object.assign(problem.fields[2], { name: "<b>Far</b> end", location: [11.16, 49.04] });
  const page = await open(t, problem);
  await addRoads(page);
  await page.getByText("1 place is far from the roads.").waitFor();
  await page.getByRole("button", { name: /^<b>Far<\/b> end lies outside the roads that were read/ }).click();
  assert.deepEqual(await stateOf(page, "selection"), { kind: "field", id: "F3" });
  await button(page, "Close details").click();

  const before = [await stateOf(page, "problem"), await stateOf(page, "plan")];
  await dropFile(page, "cut.osm.gz", packed.subarray(0, 5000));
  await page.getByText("cut.osm.gz gives no road distances. Nothing was changed.").waitFor();
  await page.getByText("The file ends too early").waitFor();
  assert.deepEqual([await stateOf(page, "problem"), await stateOf(page, "plan")], before);

  await editing(page, () => enter(page.getByLabel("Weight (t)"), "20"));
  assert.notDeepEqual((await stateOf(page, "problem")).distancesKm, before[0].distancesKm);
  await assertByRoad(page, { weightT: 20 });
  await editing(page, () => button(page, "Use straight lines").click());
  assert.deepEqual(await stateOf(page, "problem"), problem);
  await credit(page).waitFor({ state: "detached" });
});

test("Get roads asks once and only when pressed, and can be cancelled", async (t) => {
  const overpass = await startOverpass(osm);
  const page = await open(t, undefined, PHONE);
  closeAfterPages(t, overpass);
  await button(page, "Add roads").click();
  await enter(page.getByLabel("Overpass server"), overpass.url);
  overpass.intercept = (response) => [response.write(osm.slice(0, 9999))];
  assert.equal(overpass.requests.length, 0);
  await button(page, "Get roads for this area").click();
  await page.getByText("Downloading: 0").waitFor();
  await button(page, "Cancel").click();
  await page.getByRole("progressbar").waitFor({ state: "detached" });
  assert.deepEqual(
    [(await stateOf(page, "problem")).distancesKm, await stateOf(page, "notices")],
    [undefined, []],
  );
  overpass.intercept = undefined;
  await editing(page, () => button(page, "Get roads for this area").click());
  await assertByRoad(page);
  assert.equal(overpass.requests.length, 2);
});

test("the roads come back with their scenario and route offline, and go when it is deleted", async (t) => {
  const server = await serveFolder(site);
  closeAfterPages(t, server);
  const page = await openPage(t, server.url, { allowErrors: [/fetching the script/] });
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await loadProblem(page, farmOnTheLand());
  await addRoads(page);
  await drag(page, (await fieldOf(page, "F2")).location, 30);
  await saved(page);
  const [problem, { id }] = [await stateOf(page, "problem"), await stateOf(page, "scenarios")];
  server.close();
  await page.reload();
  await credit(page).waitFor();
  await settled(page);
  assert.deepEqual(await stateOf(page, "problem"), problem);
  await drag(page, (await fieldOf(page, "F5")).location, 30);
  await assertByRoad(page);

  const records = () =>
    page.evaluate(async (id) => {
      const done = (request) =>
        new Promise((resolve) => request.addEventListener("success", () => resolve(request.result)));
      const database = await done(indexedDB.open("fieldroute"));
      const keys = await done(database.transaction("contents").objectStore("contents").getAllKeys());
      return keys.filter((key) => [key].flat()[0] === id).length;
    }, id);
  await saved(page);
  assert.equal(await records(), 4);
  await loadProblem(page, { centers: 1, fields: 3, seed: 1 });
  await (await openPanel(page, "Scenarios")).getByRole("button", { name: /Delete.*Valley farm/ }).click();
  await button(page, "Bring it back").waitFor();
  assert.equal(await records(), 0);
});

test("imported fields are measured on the scenario's roads", async (t) => {
  const page = await open(t);
  await addRoads(page);
  await dropFile(
    page,
    "more.csv",
    "id,longitude,latitude,area ha,duration min\nA,11.03,49.03,1,20\nB,11.09,49.06,2,20\n",
  );
  await page.getByLabel("The open problem").selectOption({ label: "Add to the open problem" });
  await page.getByText("14 fields").waitFor();
  await button(page, "Import and plan").click();
  await page.waitForFunction(
    () => document.querySelector("fieldroute-planner").problem.distancesKm?.length === 15,
  );
  await settled(page);
  await assertByRoad(page);
});

test("the example has made-up roads, and a driver's link has its route's way and its gates", async (t) => {
  const page = await open(t);
  const sheetBy = async (page) => {
    await chooseFromMenu(page, "Share", "Job sheets");
    await button(page, "Link for the driver").click();
    const link = await page.getByLabel("Link", { exact: true }).inputValue();
    await page.keyboard.press("Escape");
    const phone = await openPage(t, link, { ...PHONE, serviceWorkers: "block" });
    return [phone, await phone.locator("fieldroute-sheet").evaluate((view) => view.sheet)];
  };
  const [plain] = await sheetBy(page);
  await plain.getByText(/km, a straight-line estimate/).waitFor();

  await chooseFromMenu(page, "Open", "Examples…");
  await page.getByRole("button", { name: /Roads and tracks/ }).click();
  await page.getByText("Made-up roads").waitFor();
  await settled(page);
  assert.deepEqual(
    [(await stateOf(page, "plan")).unserved, await stateOf(page, "notices"), await credit(page).count()],
    [[], [], 0],
  );
  const { field } = (await stateOf(page, "plan")).routes[0].stops[0];
  const gate = (await fieldOf(page, field)).location.map((degrees) => +(degrees + 0.001).toFixed(5));
  await page.evaluate(
    ([id, gate]) =>
      document.querySelector("fieldroute-planner").store.edit(
        (problem) => ({
          ...problem,
          fields: problem.fields.map((field) => (field.id === id ? { ...field, gate } : field)),
        }),
        { replan: false },
      ),
    [field, gate],
  );
  await settled(page);
  const [phone, { roads, km, stops }] = await sheetBy(page);
  await phone.locator(`a[href$="destination=${gate[1]},${gate[0]}"]`).waitFor();
  assert.equal(roads.length, stops.length + 1);
  const steps = roads.flat();
  const drawn = steps.reduce(
    (sum, east, at) =>
      at % 2 ? sum : sum + greatCircleKm(gate, [gate[0] + east / 1e5, gate[1] + steps[at + 1] / 1e5]),
    0,
  );
  assert.ok(Math.abs(drawn / km - 1) < 0.02, `${drawn} km, not ${km}`);
});
