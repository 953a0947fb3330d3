import assert from "node:assert/strict";
import { test } from "node:test";
import { createRouter, readRoads } from "fieldroute/roads";
import { farmOnTheLand, osm } from "../roads/land.js";
import { openPage, openSite, PHONE } from "../support/browser.js";
import { chooseFromMenu, dropFile, evaluation, loadProblem, settled, stateOf } from "../support/planner.js";
import { button, editing, openPanel, select } from "./desk.js";
import { inspect, marked } from "./inspect.js";
import { clickAt, dragTo, list, textOf, withStore } from "./on-the-map.js";

const WELL = marked("Well");

/** Big takes two tanks, and Small the most of a third. */
const spraying = {
  minPieceHa: 2,
  centers: [{ id: "Yard", location: [0, 0] }],
  stations: [{ id: "S1", name: WELL, location: [20, 5] }],
  machines: [
    {
      id: "sprayer",
      center: "Yard",
      speedKmh: 30,
      workRateHaPerH: 10,
      shift: [480, 1200],
      tank: 1000,
      refillMin: 15,
      refillAt: ["S1"],
    },
  ],
  fields: [
    { id: "Big", location: [20, 0], areaHa: 20, load: 2000 },
    { id: "Small", location: [15, 5], areaHa: 5, load: 800 },
  ],
};

const refill = { station: "S1" };
const stops = [
  { field: "Big", areaHa: 10 },
  { field: "Big", areaHa: 10, refill },
  { field: "Small", refill },
];

async function openSpraying(t, options, problem = spraying) {
  const page = await openSite(t, options);
  await loadProblem(page, problem);
  await withStore(page, (store, plan) => store.setPlan(plan), {
    routes: [{ machine: "sprayer", departure: 480, stops }],
  });
  await settled(page);
  assert.deepEqual(await stateOf(page, "violations"), []);
  return page;
}

const selectRoute = (page) => list(page, "Routes").getByRole("button").click();

/** Whether the map's picture has any ink within a pixel or two of a location. */
const isInked = (page, location) =>
  withStore(
    page,
    ({ map: { surface } }, location) => {
      const [x, y] = surface.view.toPixel(location).map((pixel) => pixel * devicePixelRatio);
      return surface.canvases[0]
        .getContext("2d")
        .getImageData(x - 2, y - 2, 5, 5)
        .data.some(Boolean);
    },
    location,
  );

test("a station is in view, lies on the route, and is dragged by mouse and by keys", async (t) => {
  const page = await openSpraying(t);
  assert.match(await textOf(list(page, "Legend")), /Center Station Field .*Refill/);
  assert.deepEqual([await isInked(page, [20, 2]), await isInked(page, [17.5, 2.5])], [true, false]);

  await clickAt(page, [20, 5]);
  assert.deepEqual(await stateOf(page, "selection"), { kind: "station", id: "S1" });
  assert.equal(await textOf(list(page, "Refills")), "sprayer 1,000 09:50–10:05 sprayer 1,000 11:25–11:40");
  assert.deepEqual(await inspect(page), []);

  const station = async () => (await stateOf(page, "problem")).stations[0].location;
  const { km } = await stateOf(page, "plan");
  await dragTo(page, [20, 5], [19, 1]);
  const [[x, y], plan] = [await station(), await evaluation(page)];
  assert.ok(Math.hypot(x - 19, y - 1) < 0.1, `${x}, ${y}`);
  assert.deepEqual([plan.violations, plan.unserved], [[], []]);
  assert.ok(plan.km < km - 5, `${plan.km} km`);
  await editing(page, () => page.keyboard.press("ArrowLeft"));
  assert.ok((await station())[0] < x);
  await editing(page, () => button(page, "Undo").click());
  await editing(page, () => button(page, "Undo").click());
  assert.deepEqual(await station(), [20, 5]);

  await loadProblem(page, { ...spraying, stations: [{ id: "S1", location: [20, 40] }] });
  assert.ok(
    await withStore(page, ({ map: { surface } }) => surface.view.shows(surface.view.toPixel([20, 40]))),
  );
  await loadProblem(page, { family: "farm", centers: 1, fields: 5, seed: 1 });
  assert.doesNotMatch(await textOf(list(page, "Legend")), /Station|Refill|Several/);
});

test("the plan and the timeline give each refill, and tell two pieces on one route apart", async (t) => {
  const page = await openSpraying(t);
  assert.ok(
    (await textOf(list(page, "Routes"))).includes(`09:50 · Refill at ${WELL} · 1,000 11:25 · Refill`),
  );
  await selectRoute(page);
  assert.equal(
    await textOf(list(page, "Stops")),
    `1 Big 10 of 20 ha 08:40–09:40 Refill at ${WELL} 1,000 09:50–10:05 2 Big 10 of 20 ha 10:15–11:15 ` +
      `Refill at ${WELL} 1,000 11:25–11:40 3 Small 11:50–12:20`,
  );
  assert.doesNotMatch(await textOf(page.locator("fieldroute-details dl")), /At the center/);

  const timeline = await openPanel(page, "Timeline");
  const line = timeline.locator(".line:not(.stop)");
  await line.getByTitle(`Refill at ${WELL} · 09:50–10:05 · 1,000`).waitFor();
  assert.equal(await textOf(timeline.locator(".line.stop").nth(1)), `1,000 09:50 Refill at ${WELL}`);
  await line.locator(".work").nth(1).click();
  const selected = () => textOf(timeline.locator(".selected .label"));
  assert.match(await selected(), /^2\. Big/);
  assert.match(await textOf(list(page, "Pieces").getByRole("button", { pressed: true })), /^2 .*10:15/);
  assert.deepEqual(await inspect(page), []);
  for (const [key, name] of [
    ["ArrowUp", /^1\. Big/],
    ["ArrowDown", /^2\. Big/],
  ]) {
    await timeline.locator(".selected button").first().press(key);
    assert.match(await selected(), name);
  }
  await button(timeline, "Move stop").click();
  assert.equal(
    await page
      .getByRole("dialog")
      .getByLabel("Piece")
      .evaluate((input) => input.selectedIndex),
    1,
  );
});

test("where no field has a load, a refill is an area in the problem's unit", async (t) => {
  const page = await openSpraying(t, undefined, {
    ...spraying,
    areaUnit: "mu",
    machines: [{ ...spraying.machines[0], tank: 10 }],
    fields: spraying.fields.map(({ load: _, ...field }) => field),
  });
  assert.match(await textOf(list(page, "Routes")), /· 150 mu 11:25/);
  await chooseFromMenu(page, "Share", "Job sheets");
  assert.match(await textOf(page.locator("tr.refill").first()), /150 mu to fill the tank/);
});

test("the driver's sheet leads to the station, and each piece is reported by itself", async (t) => {
  const onGlobe = (place) => ({
    ...place,
    location: [11 + place.location[0] / 100, 49 + place.location[1] / 100],
  });
  const places = ["centers", "stations", "fields"].map((key) => [key, spraying[key].map(onGlobe)]);
  const page = await openSpraying(t, undefined, {
    ...spraying,
    coordinates: "wgs84",
    ...Object.fromEntries(places),
  });
  await chooseFromMenu(page, "Share", "Job sheets");
  await page.getByText("2 fields · 25 ha · 2 refills").waitFor();
  await button(page, "Link for the driver").click();
  const phone = await openPage(t, await page.getByLabel("Link", { exact: true }).inputValue(), PHONE);
  await page.keyboard.press("Escape");

  assert.equal(
    await textOf(phone.locator(".name b")),
    `Big | Refill at ${WELL} | Big | Refill at ${WELL} | Small`,
  );
  const row = phone.locator("tr.refill").first();
  assert.match(await textOf(row), /\d\d:\d\d–\d\d:\d\d .* 1,000 to fill the tank/);
  assert.match(await row.getByRole("link", { name: "Google Maps" }).getAttribute("href"), /=49\.05,11\.2$/);
  assert.deepEqual(await inspect(phone), []);

  await phone.getByLabel("Tick off Big (1)").check();
  assert.equal(await phone.getByLabel("Tick off Big (2)").isChecked(), false);
  await phone.getByLabel("Tick off Big (2)").check();
  const area = phone.getByLabel("Area done").last();
  const report = async (hectares) => {
    await area.fill(hectares);
    await area.blur();
    await button(phone, "Report 2 stops").click();
  };
  await report("15");
  await phone.getByText("Big has 20 ha. Correct the area done.").waitFor();
  await report("10");
  const { hash } = new URL(await phone.getByLabel("Link", { exact: true }).inputValue());
  await editing(page, () => page.evaluate((hash) => (location.hash = hash), hash));
  const { worked } = (await stateOf(page, "problem")).fields[0];
  assert.deepEqual([worked.length, worked[0].areaHa], [2, 10]);
});

test("on roads a station is measured, drawn through, and kept in step with drags and deletions", async (t) => {
  const farm = farmOnTheLand(6);
  const [station, machine] = [{ id: "S1", location: [11.06, 49.04] }, farm.machines[0]];
  const page = await openSite(t);
  await loadProblem(page, {
    ...farm,
    stations: [station],
    machines: [{ ...machine, tank: 4, refillAt: ["S1"] }],
  });
  await editing(page, () => dropFile(page, "land.osm", osm));
  const router = createRouter(await readRoads(Buffer.from(osm), farm));
  t.after(() => router.dispose());

  async function assertByRoad(places) {
    const [problem, plan] = [await stateOf(page, "problem"), await stateOf(page, "plan")];
    assert.equal(problem.distancesKm.length, places);
    assert.deepEqual(problem, (await router.measure(problem)).problem);
    const before = plan.routes[0].stops.findIndex((stop) => stop.refill) - 1;
    const from = problem.fields.find(({ id }) => id === plan.routes[0].stops[before].field).location;
    await page.waitForFunction(
      (leg) => document.querySelector("fieldroute-planner").store.state.legs?.(...leg)?.length > 0,
      [from, problem.stations[0].location],
    );
    const [[{ line }], [{ location }]] = [
      await router.lines(problem, plan),
      await router.entrances(problem.stations),
    ];
    assert.ok(line.some((point) => `${point}` === `${location}`));
  }
  await assertByRoad(8);
  await dragTo(page, station.location, [11.075, 49.03]);
  await assertByRoad(8);
  await select(page, "F2");
  await editing(page, () => button(page, "Delete").click());
  await assertByRoad(7);
});
