import assert from "node:assert/strict";
import { test } from "node:test";
import { openSite, PHONE } from "../support/browser.js";
import { evaluation, loadProblem, pixelOf, pointer, settled, stateOf } from "../support/planner.js";
import { centerOf, smallFarm } from "./small-farm.js";

async function openFarm(t, options, problem = smallFarm) {
  const page = await openSite(t, options);
  await loadProblem(page, problem);
  return page;
}

const locationOf = async (page, id) =>
  (await stateOf(page, "problem")).fields.find((field) => field.id === id).location;

function assertNear(actual, expected, within = 0.3) {
  assert.ok(
    Math.hypot(actual[0] - expected[0], actual[1] - expected[1]) < within,
    `${actual} is not at ${expected}`,
  );
}

/** The colour that the map's picture has at a location, as [red, green, blue, opacity]. */
function inkAt(page, location) {
  return page.evaluate((location) => {
    const { canvases, view } = document.querySelector("fieldroute-planner").store.map.surface;
    const [x, y] = view.toPixel(location).map((pixel) => pixel * devicePixelRatio);
    return [...canvases[0].getContext("2d").getImageData(x, y, 1, 1).data];
  }, location);
}

for (const [kind, options] of [
  ["mouse", {}],
  ["touch", PHONE],
]) {
  test(`a field dragged by ${kind} is planned while it moves, and is one undo step`, async (t) => {
    const page = await openFarm(t, options);
    const before = await stateOf(page, "plan");
    assert.equal(centerOf(before, "C"), "West");
    await page.evaluate(() => {
      const { store } = document.querySelector("fieldroute-planner");
      store.set({ settings: { seconds: 600 } });
    });

    const hand = await pointer(page, kind);
    await hand.down(await pixelOf(page, [18, 10]));
    for (const x of [24, 30, 36, 44]) await hand.move(await pixelOf(page, [x, 10]));
    await page.waitForFunction(() => {
      const { state, map } = document.querySelector("fieldroute-planner").store;
      const drawn = map.surface.painted.scene;
      const route = drawn.plan.routes.find(({ stops }) => stops.some(({ field }) => field === "C"));
      const cell = drawn.partition.fields.find(({ field }) => field === "C");
      return state.dragging && route.center === "East" && cell.center === "East";
    });
    assert.match(await page.getByRole("tooltip").innerText(), /^[+−]\d+\.\d\d$/);
    await hand.up();
    await page.waitForFunction(() => !document.querySelector("fieldroute-planner").store.state.dragging);
    await page.getByRole("button", { name: "Stop", exact: true }).click();
    await settled(page);

    assertNear(await locationOf(page, "C"), [44, 10]);
    const [after, priced] = [await stateOf(page, "plan"), await evaluation(page)];
    assert.deepEqual([priced.violations, priced.unserved], [[], []]);
    assert.ok(Math.abs(priced.cost.total - after.cost.total) < 1e-6);
    assert.equal(await stateOf(page, "costChange"), after.cost.total - before.cost.total);

    await page.getByRole("button", { name: "Undo" }).click();
    await settled(page);
    assert.deepEqual([await locationOf(page, "C"), await stateOf(page, "plan")], [[18, 10], before]);
    await page.getByRole("button", { name: "Redo" }).click();
    await settled(page);
    assert.deepEqual(await stateOf(page, "plan"), after);
  });
}

test("a dragged center takes its cell along, and Escape puts it back", async (t) => {
  const page = await openFarm(t);
  const before = await stateOf(page, "problem");
  const hand = await pointer(page, "mouse");
  await hand.down(await pixelOf(page, [10, 20]));
  await hand.move(await pixelOf(page, [43, 27]));
  await page.waitForFunction(() => {
    const { partition } = document.querySelector("fieldroute-planner").store.state;
    return partition.fields.find(({ field }) => field === "D").center === "West";
  });
  await page.keyboard.press("Escape");
  await hand.up();
  await settled(page);
  assert.deepEqual([await stateOf(page, "problem"), await stateOf(page, "canRedo")], [before, false]);
});

test("the keyboard selects, moves, deletes, adds and undoes", async (t) => {
  const page = await openFarm(t);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
    await settled(page);
  };
  await page.getByRole("application", { name: "Map" }).focus();
  await press("PageDown", "PageDown", "Shift+ArrowRight");
  const [x, y] = await locationOf(page, "B");
  assert.ok(x > 16 && Math.abs(y - 32) < 0.01, `${x}, ${y}`);
  await press("Delete");
  assert.equal(centerOf(await stateOf(page, "plan"), "B"), undefined);
  await press("Control+z", "Control+z");
  assert.deepEqual(await locationOf(page, "B"), [15, 32]);

  await page.getByRole("button", { name: "Add field" }).press("Enter");
  await page.locator(".map:focus").waitFor();
  await press("Enter");
  const { x: left, y: top, width, height } = await page.getByRole("application").boundingBox();
  assertNear(await pixelOf(page, await locationOf(page, "F7")), [left + width / 2, top + height / 2], 1.5);
  assert.ok(centerOf(await stateOf(page, "plan"), "F7"));
});

test("dragging open land pans, the buttons zoom, and the scale follows", async (t) => {
  const page = await openFarm(t);
  const [x, y] = await pixelOf(page, [30, 14]);
  const hand = await pointer(page, "mouse");
  await hand.down([x, y]);
  await page.mouse.move(x + 60, y + 40, { steps: 3 });
  assertNear(await pixelOf(page, [30, 14]), [x + 60, y + 40], 2);
  await hand.up();
  assert.deepEqual(await stateOf(page, "problem"), smallFarm);

  await page.getByRole("button", { name: "Show everything" }).click();
  await page.getByRole("button", { name: "Zoom in" }).click();
  const scale = page.locator(".scale", { hasText: /^2 km$/ });
  await scale.waitFor();
  const [[left], [right]] = [await pixelOf(page, [30, 20]), await pixelOf(page, [32, 20])];
  assert.ok(Math.abs((await scale.boundingBox()).width - (right - left)) < 1);
});

test("hovering and tapping give details, and late and unserved fields say why", async (t) => {
  const [a, b, ...others] = smallFarm.fields;
  const fields = [{ ...a, areaHa: 24 }, { ...b, earliest: 0, latest: 5 }, ...others];
  const page = await openFarm(t, { hasTouch: true }, { ...smallFarm, fields });
  await page.mouse.move(...(await pixelOf(page, a.location)));
  await page
    .getByRole("tooltip")
    .getByText(/24 ha.*12 ha/)
    .waitFor();
  await page.touchscreen.tap(...(await pixelOf(page, b.location)));
  await page.getByRole("region", { name: "Details" }).getByText("Late by 15 min").waitFor();
  assert.deepEqual(await inkAt(page, b.location), [0xe8, 0x93, 0x0c, 255]);
  assert.deepEqual(await inkAt(page, a.location), [0xe0, 0x35, 0x2b, 255]);
});

test("a boundary is drawn less its hole, and a malformed one is passed over", async (t) => {
  const square = (half) =>
    [
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
      [-1, -1],
    ].map(([x, y]) => [14 + x * half, 52 + y * half]);
  const field = { id: "A", location: [14, 52.003], areaHa: 40 };
  const fields = [
    { ...field, boundary: { type: "MultiPolygon", coordinates: [[square(0.004), square(0.002)]] } },
    {
      ...field,
      id: "B",
      location: [14.01, 52.01],
      boundary: { type: "Polygon", coordinates: [[null, "x", 3], 7] },
    },
  ];
  const centers = [{ id: "Yard", location: [13.99, 51.99] }];
  const page = await openFarm(t, {}, { coordinates: "wgs84", centers, machines: [], fields });
  const opacities = await Promise.all(
    [14.003, 14, 14.005].map(async (east) => (await inkAt(page, [east, 52]))[3]),
  );
  assert.deepEqual(opacities.map(Boolean), [true, false, false]);
});

test("undo goes back to a problem with other coordinates, and shows it", async (t) => {
  const page = await openFarm(t);
  const before = await pixelOf(page, [18, 10]);
  await loadProblem(page, { family: "campaign", centers: 2, fields: 10, seed: 1 });
  assert.equal((await stateOf(page, "problem")).coordinates, "wgs84");
  await page.getByRole("button", { name: "Undo" }).click();
  await settled(page);
  assertNear(await pixelOf(page, [18, 10]), before, 1);

  await loadProblem(page, { centers: 2, fields: 10, seed: 1 });
  await page.getByRole("button", { name: "Undo" }).click();
  await settled(page);
  assertNear(await pixelOf(page, [18, 10]), before, 1);
});

test("a large problem is drawn whole and listed by the page, and a selected field can be dragged", async (t) => {
  const page = await openSite(t);
  await loadProblem(page, { centers: 30, fields: 4000, seed: 1 }, { seconds: 0.05 });
  const { fields } = await stateOf(page, "problem");
  for (const field of [fields[0], fields.at(-1)]) assert.ok((await inkAt(page, field.location))[3] > 200);
  const rows = page.getByRole("list", { name: "Routes" }).getByRole("listitem");
  assert.equal(await rows.count(), 41);
  await rows.last().click();
  await rows.nth(80).waitFor();

  const [hand, [x, y]] = [await pointer(page, "mouse"), await pixelOf(page, fields[7].location)];
  await page.evaluate(
    (id) => document.querySelector("fieldroute-planner").store.reveal({ kind: "field", id }),
    fields[7].id,
  );
  await hand.down([x, y]);
  await hand.move([x + 20, y]);
  await hand.up();
  await settled(page);
  const moved = (await stateOf(page, "problem")).fields.filter(
    ({ location }, index) => location[0] !== fields[index].location[0],
  );
  assert.equal(moved.length, 1);
  assert.deepEqual((await evaluation(page)).violations, []);
});

test("on a phone a tap shows details over any panel, whose tab brings it back", async (t) => {
  const page = await openFarm(t, PHONE);
  const [tab, panel] = [
    page.getByRole("navigation").getByRole("button", { name: "Today" }),
    page.getByRole("region", { name: "Today" }),
  ];
  await tab.tap();
  await panel.waitFor();
  await page.touchscreen.tap(...(await pixelOf(page, [15, 32])));
  await page.getByRole("region", { name: "Details" }).getByRole("heading", { name: "B" }).waitFor();
  assert.equal(await panel.isVisible(), false);
  await tab.tap();
  await panel.waitFor();
});

test("a large plan and its panel catch up with a field that is held still", async (t) => {
  const page = await openSite(t);
  await loadProblem(page, { family: "farm", centers: 8, fields: 400, seed: 1 }, { iterations: 20 });
  const [{ id, location }] = (await stateOf(page, "problem")).fields;
  await page.evaluate(
    (id) => document.querySelector("fieldroute-planner").store.set({ selection: { kind: "field", id } }),
    id,
  );
  const [x, y] = await pixelOf(page, location);
  const hand = await pointer(page, "mouse");
  await hand.down([x, y]);
  for (const step of [10, 20, 30, 40, 50]) await hand.move([x + step, y + step / 2]);

  const total = await page.waitForFunction((id) => {
    const { state, map, format } = document.querySelector("fieldroute-planner").store;
    const { held, painted } = map.surface;
    const field = painted.scene.problem.fields.find((field) => field.id === id);
    const isDrawn = painted.scene.plan === state.plan && `${field.location}` === `${held.location}`;
    return !state.solving && isDrawn && format.money(state.plan.cost.total);
  }, id);
  await page
    .getByRole("status")
    .getByText(await total.jsonValue())
    .waitFor();
  assert.equal(await stateOf(page, "dragging"), true);
});
