import assert from "node:assert/strict";
import { test } from "node:test";
import { farmOnTheMap } from "../roads/farm.js";
import { gridMeters, keepInside, startOsrm, startTiles } from "../roads/servers.js";
import { openSite } from "../support/browser.js";
import { loadProblem, pixelOf, pointer, settled, stateOf } from "../support/planner.js";

const button = (page, name) => page.getByRole("button", { name, exact: true });
const tables = (osrm) => osrm.requests.filter(({ service }) => service === "table");

async function openRoads(t, problem = farmOnTheMap()) {
  const [osrm, tiles, outside] = [await startOsrm(), await startTiles(), []];
  const page = await openSite(t, {
    allowErrors: [/Failed to load resource/],
    before: (page) => keepInside(page, outside),
  });
  t.after(() => {
    osrm.close();
    tiles.close();
    assert.deepEqual(outside, []);
  });
  await loadProblem(page, problem);
  await button(page, "Roads").click();
  const measure = async () => {
    await page.getByLabel("OSRM server").fill(osrm.url);
    await button(page, "Get road distances").click();
  };
  const measured = async () => {
    await page.getByText("All distances are by road.").waitFor();
    await settled(page);
  };
  return { page, osrm, tiles, measure, measured };
}

async function assertByRoad(page) {
  const [{ centers, fields }, plan] = [await stateOf(page, "problem"), await stateOf(page, "plan")];
  const at = new Map([...centers, ...fields].map(({ id, location }) => [id, location]));
  assert.ok(plan.routes.length > 0);
  for (const { center, stops, km } of plan.routes) {
    const points = [center, ...stops.map((stop) => stop.field), center].map((id) => at.get(id));
    const meters = points.slice(1).reduce((sum, to, leg) => sum + gridMeters(points[leg], to), 0);
    assert.ok(Math.abs(km - meters / 1000) < 0.01, `${km} km against ${meters} m`);
  }
}

/** Leaves the button down. */
async function dragFirstField(page) {
  const { location } = (await stateOf(page, "problem")).fields[0];
  const [[x, y], mouse] = [await pixelOf(page, location), await pointer(page, "mouse")];
  await mouse.down([x, y]);
  for (const step of [15, 30, 45]) await mouse.move([x + step, y - step]);
  await page.getByText("Distances to 1 moved or new place are estimates.").waitFor();
  return mouse;
}

test("tiles load only once they are turned on, from the given address, with its attribution as text", async (t) => {
  const { page, tiles } = await openRoads(t);
  const fill = async (label, text) => {
    await page.getByLabel(label).fill(text);
    await page.keyboard.press("Tab");
  };
  await fill("Tile address", `${tiles.url}/{zoom}/{x}/{y}.png`);
  await page.getByText("This address is not used.").waitFor();
  await fill("Tile address", `${tiles.url}/{z}/{x}/{y}.png`);
  await fill("Attribution", "© <b>Sample</b> maps");
  assert.deepEqual(tiles.requests, []);

  await page.getByLabel("Show map tiles").check();
  await page.locator(".leaflet-tile-loaded").first().waitFor();
  await page.getByText("© <b>Sample</b> maps").waitFor();
  assert.match(tiles.requests[0], /^\/\d+\/\d+\/\d+\.png$/);

  await page.reload();
  await loadProblem(page, farmOnTheMap());
  await page.locator(".leaflet-tile-loaded").first().waitFor();
  await button(page, "Hide background").click();
  await page.locator(".leaflet-tile").first().waitFor({ state: "detached" });
});

test("road distances price the plan, routes follow the roads, and a drag measures one row and column", async (t) => {
  const { page, osrm, measure, measured } = await openRoads(t);
  await measure();
  await measured();
  await assertByRoad(page);
  const [{ routes }, { centers, fields }] = [await stateOf(page, "plan"), await stateOf(page, "problem")];
  const from = centers.find(({ id }) => id === routes.at(-1).center).location;
  const to = fields.find(({ id }) => id === routes.at(-1).stops[0].field).location;
  const drawn = await page.waitForFunction(
    (ends) => document.querySelector("fieldroute-planner").store.map.surface.painted.scene.legs?.(...ends),
    [from, to],
  );
  assert.deepEqual(await drawn.jsonValue(), [from, [to[0], from[1]], to]);

  osrm.requests.length = 0;
  const mouse = await dragFirstField(page);
  assert.deepEqual(tables(osrm), []);
  await mouse.up();
  await measured();
  await assertByRoad(page);
  assert.deepEqual(
    tables(osrm).map(({ sources, destinations }) => [sources.length, destinations.length]),
    [
      [1, 14],
      [13, 1],
    ],
  );

  await button(page, "Undo").click();
  await settled(page);
  assert.deepEqual((await stateOf(page, "problem")).fields, fields);
  await assertByRoad(page);
  await button(page, "Use straight lines").click();
  await page.getByText("Distances are estimates, from straight lines.").waitFor();
  assert.equal(await stateOf(page, "legs"), undefined);
});

test("a failing server leaves the plan, and the page says that distances are estimates", async (t) => {
  const { page, osrm, measure, measured } = await openRoads(t);
  const refuse = (response) => response.writeHead(400).end('{"code":"InvalidValue","message":"<i>No</i>"}');
  const plan = await stateOf(page, "plan");
  osrm.intercept = refuse;
  await measure();
  await page.getByText("The plan stands, but its distances are estimates.").waitFor();
  await page.getByText("InvalidValue: <i>No</i>").waitFor();
  assert.deepEqual(await stateOf(page, "plan"), plan);
  osrm.intercept = undefined;
  await button(page, "Try again").click();
  await measured();

  osrm.intercept = (response, { service }) => service === "table" && refuse(response);
  await (await dragFirstField(page)).up();
  await button(page, "Try again").waitFor();
  await settled(page);
  assert.deepEqual((await stateOf(page, "plan")).unserved, []);
  osrm.intercept = undefined;
  await button(page, "Try again").click();
  await measured();
  await assertByRoad(page);
});

test("a long job shows its progress, can be cancelled, and names a field that no road reaches", async (t) => {
  const problem = farmOnTheMap(110);
  const { page, osrm, measure, measured } = await openRoads(t, problem);
  const island = `${problem.fields[4].location}`;
  osrm.meters = (from, to) => ([`${from}`, `${to}`].includes(island) ? null : gridMeters(from, to));
  osrm.intercept = () => osrm.requests.length === 2;
  await measure();
  await page.getByText("25%").waitFor();
  await button(page, "Cancel").click();
  await page.getByRole("progressbar").waitFor({ state: "hidden" });
  assert.equal((await stateOf(page, "problem")).distancesKm, undefined);

  await measure();
  await measured();
  await page.getByText("No road leads to Meadow 5.").waitFor();
  const { unserved } = await stateOf(page, "plan");
  assert.deepEqual(
    unserved.map(({ field, reason }) => [field, reason]),
    [["F5", "reach"]],
  );
  await assertByRoad(page);
});
