import assert from "node:assert/strict";
import { test } from "node:test";
import { openPage, openSite, PHONE } from "../support/browser.js";
import { chooseFromMenu, dropFile, evaluation, loadProblem, settled, stateOf } from "../support/planner.js";
import { button, editing, enter, fieldOf, openPanel, saved, select } from "./desk.js";
import { inspect, marked } from "./inspect.js";
import { textOf, withStore } from "./on-the-map.js";
import { smallFarm } from "./small-farm.js";

const BIG = marked("Big");

/** Big takes two days and a night, two hours from home. Far does not pay. */
const season = {
  days: 3,
  firstDay: "2027-07-19",
  minPieceHa: 2,
  costs: { perKm: 1, waitingPerMin: 0, delayPerHaDay: 1 },
  centers: [{ id: "Yard", location: [0, 0] }],
  machines: [
    {
      id: "combine",
      center: "Yard",
      speedKmh: 20,
      workRateHaPerH: 3,
      shift: [480, 1020],
      breaks: [[720, 780]],
      costPerHour: 10,
      overnightCost: 5,
    },
  ],
  fields: [
    { id: "Big", name: BIG, location: [40, 0], areaHa: 42 },
    { id: "Far", location: [-60, 0], areaHa: 1, revenue: 25 },
  ],
};

const day = (number, areaHa, staysOut) => ({
  machine: "combine",
  day: number,
  departure: (number - 1) * 1440 + 480,
  staysOut,
  stops: areaHa ? [{ field: "Big", areaHa }] : [],
});

/** Its last route only drives home. */
const byHand = { routes: [day(1, 18, true), day(2, 24, true), day(3)] };

async function openSeason(t, options, problem = season, plan = byHand) {
  const page = await openSite(t, options);
  await loadProblem(page, problem);
  await withStore(page, (store, plan) => store.setPlan(plan), plan);
  await settled(page);
  assert.deepEqual(await stateOf(page, "violations"), []);
  return page;
}

const piecesOf = ({ routes }, id) =>
  routes.flatMap(({ stops }) => stops.filter(({ field }) => field === id).map(({ areaHa }) => areaHa));

async function sheetRows(page, label) {
  await page.getByRole("dialog").getByLabel("Machine").selectOption({ label });
  await page.getByRole("heading", { name: label }).waitFor();
  return textOf(page.locator("fieldroute-planner tbody tr"));
}

/** Square parcels in a row, each of so many hectares. */
function parcels(areas) {
  const features = areas.map((areaHa, index) => {
    const [west, south, km] = [13 + index / 20, 52, Math.sqrt(areaHa) / 10];
    const [east, north] = [west + km / 68.66, south + km / 111.27];
    const ring = [
      [west, south],
      [east, south],
      [east, north],
      [west, north],
      [west, south],
    ];
    return {
      type: "Feature",
      properties: { id: `P${index + 1}` },
      geometry: { type: "Polygon", coordinates: [ring] },
    };
  });
  return JSON.stringify({ type: "FeatureCollection", features });
}

test("a parcel file with a field of 600 ha becomes a whole plan, a timeline and job sheets", async (t) => {
  const page = await openSite(t);
  await loadProblem(page, smallFarm);
  await dropFile(page, "parcels.geojson", parcels([600, 12, 30, 4]));
  await editing(page, () => button(page, "Import and plan").click());
  const plan = await evaluation(page);
  assert.deepEqual([plan.unserved, plan.violations], [[], []]);
  const { areaHa } = await fieldOf(page, "P1");
  assert.ok(Math.abs(areaHa - 600) < 3, `${areaHa} ha`);
  const pieces = piecesOf(plan, "P1");
  assert.ok(pieces.length > 1);
  assert.ok(Math.abs(pieces.reduce((sum, piece) => sum + piece) - areaHa) < 1e-6);
  assert.match(
    await textOf(page.locator(".totals")),
    /^Served 4 Late 0 .* Area served 64\d(\.\d+)? ha Work ends Day \d/,
  );

  const timeline = await openPanel(page, "Timeline");
  const bar = timeline.getByTitle(/^P1 · [\d.]+ of [\d.]+ ha/).first();
  const piece = (await bar.getAttribute("title")).split(" · ")[1];
  await bar.click({ position: { x: 5, y: 5 } });
  assert.equal(await page.getByRole("list", { name: "Pieces" }).getByRole("listitem").count(), pieces.length);
  await chooseFromMenu(page, "Share", "Job sheets");
  await page.getByRole("row", { name: "P1" }).getByText(piece).waitFor();
});

test("the summary, the cards and the timeline tell of pieces, nights, breaks and a declined order", async (t) => {
  const page = await openSeason(t);
  assert.equal(
    await textOf(page.locator(".totals")),
    "Served 1 Late 0 Routes 3 Distance 80 km Area served 42 ha Declined 1 Work ends Tue 20 Jul 17:00",
  );
  assert.match(
    await textOf(page.locator(".parts")),
    /Hourly costs 180.00 Crop loss 24.00 Nights 10.00 Lost revenue 25.00$/,
  );
  const list = (name) => page.getByRole("list", { name, exact: true });
  assert.equal(await textOf(list("Machine hours")), "combine 3 routes · 42 ha 18 h");
  assert.equal(await textOf(list("Declined")), "Far 1 ha 25.00 Lost revenue");
  assert.equal(await list("Unserved").count(), 0);
  assert.match(await textOf(list("Routes")), /Stays overnight at Big.*08:00–10:00 · Drives home · 40 km/);
  assert.match(await textOf(list("Legend")), /Declined Pieces Night/);

  await select(page, "Big");
  assert.match(
    await textOf(list("Pieces")),
    /Mon 19 Jul 18 of 42 ha 10:00–17:00 2 .*Tue 20 Jul 24 of 42 ha 08:00–17:00/,
  );
  await list("Pieces").getByRole("button").last().click();
  const timeline = await openPanel(page, "Timeline");
  assert.match(await textOf(timeline.locator(".line.stop .label")), /24 of 42 ha/);
  assert.equal(await timeline.getByRole("img", { name: /Stays overnight/ }).count(), 2);
  assert.equal(await timeline.getByRole("img", { name: /Sets out from/ }).count(), 2);
  assert.equal(await timeline.locator(".line:not(.stop)").getByTitle("Break 12:00–13:00").count(), 2);

  await saved(page);
  await page.reload();
  await settled(page);
  assert.deepEqual(piecesOf(await stateOf(page, "plan"), "Big"), [18, 24]);
  assert.match(
    await textOf((await openPanel(page, "Scenarios")).getByRole("listitem").first()),
    /1 declined .*Nights 10.00/,
  );
});

test("job sheets tell of pieces, breaks and nights on screen, on paper and through the link", async (t) => {
  const page = await openSeason(t);
  await chooseFromMenu(page, "Share", "Job sheets");
  assert.match(
    await sheetRows(page, "combine · Wed 21 Jul"),
    /^08:00 Start at Big.*overnight \| 10:00 Back at Yard$/,
  );
  const first =
    /^08:00 Leave Yard \| 1 10:00–17:00 Big.* 18 of 42 ha \| 12:00–13:00 Break, then go on at Big.* \| 17:00 Stay overnight at Big[^|]*$/;
  assert.match(await sheetRows(page, "combine · Mon 19 Jul"), first);

  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  await page.emulateMedia({ media: "print" });
  assert.match(
    await textOf(page.locator("[data-fieldroute-paper] table").first().locator("tbody tr")),
    first,
  );
  await page.emulateMedia({ media: null });

  const onScreen = await sheetRows(page, "combine · Tue 20 Jul");
  assert.match(onScreen, /^08:00 Start at Big.* 24 of 42 ha .*Break.*Stay overnight/);
  await button(page, "Link for the driver").click();
  const link = await page.getByRole("dialog").getByRole("textbox").inputValue();
  const driver = await openPage(t, link, { serviceWorkers: "block" });
  await driver.getByText("1 field · 24 ha · 0 km · 8 h").waitFor();
  assert.equal((await textOf(driver.locator("tbody tr"))).replace(/ Tick off \S+/, ""), onScreen);
});

test("a piece is dragged to another route alone, and the list of changes says which", async (t) => {
  const twoUnits = { ...season, machines: [{ ...season.machines[0], count: 2 }] };
  const routes = [day(1, 18, true), day(2, 18), { ...day(2, 6), unit: 2 }];
  const page = await openSeason(t, {}, twoUnits, { routes });
  const timeline = await openPanel(page, "Timeline");
  const grip = { sourcePosition: { x: 5, y: 5 } };
  await editing(page, () =>
    timeline.getByTitle("6 of 42 ha").dragTo(timeline.locator(".track").first(), grip),
  );
  assert.deepEqual(piecesOf(await stateOf(page, "plan"), "Big"), [24, 18]);
  const changes = await textOf((await openPanel(page, "Today")).locator("#changes li"));
  assert.match(changes, /combine #2 \| Big\S* Tue 20 Jul 10:00, 6 of 42 ha Dropped/);
  assert.match(changes, /18 of 42 ha → .*24 of 42 ha/);

  await editing(page, () => button(page, "Undo").first().click());
  await select(page, "Big");
  await button(page.getByRole("region", { name: "Details" }), "Move stop").click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Piece").first().selectOption("6 of 42 ha · combine #2 · Tue 20 Jul");
  await dialog.getByRole("combobox", { name: "Day", exact: true }).selectOption("Wed 21 Jul");
  await dialog.getByText("Arrives at Wed 21 Jul").waitFor();
  await editing(page, () => button(dialog, "Move").click());
  const moved = (await stateOf(page, "plan")).routes.map(({ day, areaHa }) => [day, areaHa]);
  assert.deepEqual(moved, [
    [1, 18],
    [2, 18],
    [3, 6],
  ]);
});

test("a search starts from the pieces and nights in sight, and a declined order can be served", async (t) => {
  const page = await openSeason(t);
  await editing(page, () =>
    withStore(page, (store) => store.edit((problem) => problem, { now: 1440 + 600 })),
  );
  assert.deepEqual(piecesOf(await stateOf(page, "plan"), "Big"), [18, 24]);

  await loadProblem(page, { ...season, days: 4 });
  const today = await openPanel(page, "Today");
  await button(today, "Serve it anyway").click();
  await editing(page, () => button(page.getByRole("dialog"), "Mark it as required").click());
  const { unserved, violations } = await evaluation(page);
  assert.deepEqual([unserved, violations], [[], []]);
});

test("renaming or deleting the field where a machine spends its nights leaves a sound plan", async (t) => {
  const page = await openSeason(t);
  await openPanel(page, "Timeline");
  await select(page, "Big");
  await button(page, "Edit").click();
  await editing(page, () => enter(page.getByRole("dialog").getByLabel("Id"), "Large"));
  const renamed = await evaluation(page);
  assert.deepEqual([renamed.violations, renamed.routes[1].from], [[], "Large"]);
  await editing(page, () => button(page, "Delete").click());
  assert.deepEqual((await stateOf(page, "plan")).routes, []);
});

test("each key is out of sight until it is added, and is edited in the problem's unit and dates", async (t) => {
  const page = await openSite(t);
  await loadProblem(page, { ...smallFarm, days: 2, firstDay: "2027-07-19", areaUnit: "mu" });
  const type = (scope, label, text) => editing(page, () => enter(scope.getByLabel(label).last(), text));
  const add = async (scope, menu, label) => {
    assert.equal(await scope.getByRole("columnheader", { name: label }).count(), 0);
    await scope.getByLabel(menu).selectOption({ label });
  };
  const addAndType = async (scope, menu, entries) => {
    for (const [name, text, label = name] of entries) {
      await add(scope, menu, name);
      await type(scope, label, text);
    }
  };

  const costs = await openPanel(page, "Costs");
  await addAndType(costs, "Add a setting", [
    ["Smallest piece", "15"],
    ["Workable hours", "07:00", "Workable hours: from"],
    ["Crop loss per mu and day", "2"],
    ["Revenue per mu", "40"],
  ]);
  const problem = await stateOf(page, "problem");
  assert.deepEqual(
    [problem.minPieceHa, problem.hours, problem.costs],
    [1, [420, 1440], { delayPerHaDay: 30, revenuePerHa: 600 }],
  );

  const fields = await openPanel(page, "Fields");
  await button(fields, "A").click();
  await add(fields, "Add a column", "Finish by");
  await editing(page, () => enter(fields.getByLabel("Finish by", { exact: true }), "18:00"));
  await editing(page, () => fields.getByLabel("Finish by: day").selectOption("Tue 20 Jul"));
  await addAndType(fields, "Add a column", [
    ["Workable hours", "20:00", "Workable hours: from"],
    ["Smallest piece (mu)", "7.5"],
    ["Crop loss per mu and day", "1"],
    ["Revenue", "900"],
  ]);
  await type(fields, "Workable hours: to", "02:00");
  await add(fields, "Add a column", "Must be served");
  await editing(page, () => fields.getByLabel("Must be served").check());
  for (const label of ["Note", "Load", "Comes after", "Least lag (h)", "Most lag (h)"])
    await add(fields, "Add a column", label);
  const keys = {
    finishBy: 2520,
    hours: [1200, 1560],
    minPieceHa: 0.5,
    delayPerHaDay: 15,
    revenue: 900,
    required: true,
  };
  assert.deepEqual(await fieldOf(page, "A"), { ...smallFarm.fields[0], ...keys });
  assert.equal(await fields.getByLabel("Add a column").count(), 0);
  await enter(fields.getByLabel("Revenue"), "-1");
  await fields.getByRole("alert").waitFor();

  await select(page, "B");
  await button(page, "Edit").click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Crop loss per mu and day").fill("3");
  await editing(page, () => button(dialog, "Apply").click());
  assert.deepEqual([(await fieldOf(page, "A")).revenue, (await fieldOf(page, "B")).delayPerHaDay], [900, 45]);

  const machines = await openPanel(page, "Machines");
  await button(machines, "west-combine").click();
  await addAndType(machines, "Add a column", [
    ["Cost per hour", "80"],
    ["Overnight cost", "50"],
    ["Setup time", "10"],
  ]);
  await add(machines, "Add a column", "Breaks");
  await button(machines, "Edit: Breaks").click();
  await button(dialog, "Add a break").click();
  await dialog.getByLabel("Break: to").fill("13:15");
  await editing(page, () => button(dialog, "Apply").click());
  await add(machines, "Add a column", "Outages");
  await button(machines, "Edit: Outages").click();
  await button(dialog, "Add an outage").click();
  await dialog.getByLabel("It waits where it is").check();
  await dialog.getByLabel("Back in service at (if known)", { exact: true }).fill("");
  await button(dialog, "Apply").click();
  await dialog.getByRole("alert").getByText("An outage in place needs an end").waitFor();
  await dialog.getByLabel("Back in service at (if known)", { exact: true }).fill("15:00");
  await editing(page, () => button(dialog, "Apply").click());
  assert.deepEqual((await stateOf(page, "problem")).machines[0], {
    ...smallFarm.machines[0],
    costPerHour: 80,
    overnightCost: 50,
    setupMin: 10,
    breaks: [[720, 795]],
    outages: [{ from: 720, to: 900, inPlace: true }],
  });
  assert.deepEqual((await evaluation(page)).violations, []);

  await loadProblem(page, smallFarm);
  assert.equal(await machines.getByRole("columnheader", { name: "Breaks" }).count(), 0);
});

test("the published algorithms refuse a season by name, and hpso-plus plans it", async (t) => {
  const page = await openSite(t);
  await loadProblem(page, season, { algorithm: "ga", iterations: 5, seed: 1 });
  await page.getByText("ga cannot plan this problem, so hpso-plus takes over.").waitFor();
  assert.ok(piecesOf(await stateOf(page, "plan"), "Big").length > 1);

  const compare = await openPanel(page, "Compare");
  await compare.getByText("Budget and swarm").click();
  await compare.getByRole("spinbutton", { name: "Iterations" }).fill("3");
  await compare.getByRole("spinbutton", { name: "Runs" }).fill("2");
  await button(compare, "Run on this problem").click();
  await compare.getByText("4 of 4 runs").waitFor();
  assert.match(
    await compare.getByText("Not run").innerText(),
    /pso, ga, hpso, gpso, pso-ga\..*pieces \(minPieceHa\), nights in the field \(overnightCost\), .*declined \(revenue\)/,
  );
  const results = compare.getByRole("region", { name: "Algorithm" });
  assert.equal(await textOf(results.getByRole("rowheader")), "hpso-plus");
  assert.equal(await results.getByText("Unserved").count(), 0);
});

test("both examples of a season are served whole, with nights in the field", async (t) => {
  const page = await openSite(t);
  await loadProblem(page, smallFarm);
  for (const name of ["Harvest week", "Harvest migration"]) {
    await chooseFromMenu(page, "Open", "Examples");
    await editing(page, () => page.getByRole("button", { name }).click());
    const { routes, unserved, violations } = await evaluation(page);
    assert.deepEqual([unserved, violations], [[], []]);
    assert.ok(routes.some(({ staysOut }) => staysOut));
  }
});

test("a season's views are accessible, fit a phone, and show names as text", async (t) => {
  const page = await openSeason(t, PHONE);
  const faults = await inspect(page);
  for (const name of ["Today", "Timeline", "Fields", "Machines", "Costs"]) {
    const panel = await openPanel(page, name);
    await panel.locator(".body > *").first().waitFor();
    faults.push(...(await inspect(page, panel)));
  }
  await button(page.getByRole("navigation"), "Plan").click();
  await select(page, "Big");
  faults.push(...(await inspect(page, page.getByRole("region", { name: "Details" }))));
  await chooseFromMenu(page, "Share", "Job sheets");
  await page.getByText("18 of 42 ha").last().waitFor();
  faults.push(...(await inspect(page, page.getByRole("dialog"))));
  assert.deepEqual(faults, []);
});
