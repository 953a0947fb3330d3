import assert from "node:assert/strict";
import { test } from "node:test";
import { openSite, PHONE } from "../support/browser.js";
import { loadProblem, pixelOf, stateOf } from "../support/planner.js";
import { button, editing, enter, fieldOf, openPanel, select } from "./desk.js";
import { smallFarm } from "./small-farm.js";

const heading = (panel, name) => panel.getByRole("columnheader", { name, exact: true });
const links = async (page) =>
  (await stateOf(page, "problem")).fields.flatMap(({ id, after }) => (after ? [`${id}<${after.field}`] : []));

/** Every machine has a work rate, the two days leave time for a lag, and A has a name and a boundary. */
const boundary = JSON.parse('{"type":"Polygon","coordinates":[[[4,29],[6,29],[6,31],[4,29]]]}');
const meadows = {
  ...smallFarm,
  days: 2,
  machines: smallFarm.machines.map((machine) => ({ ...machine, workRateHaPerH: 4 })),
  fields: smallFarm.fields.with(0, { ...smallFarm.fields[0], name: "Brook", boundary }),
};

test("a tank and a station are entered in the tables, and stay out of sight until then", async (t) => {
  const page = await openSite(t);
  await loadProblem(page, smallFarm);
  const tab = button(page.getByRole("navigation"), "Stations");
  const machines = await openPanel(page, "Machines");
  await heading(machines, "Units").waitFor();
  assert.deepEqual([await tab.count(), await heading(machines, "Refills at").count()], [0, 0]);
  await machines.getByLabel("Add a column").selectOption("Tank");
  await button(machines, "west-combine").click();
  await editing(page, () => enter(machines.getByLabel("Tank"), "4"));
  await heading(machines, "Tank (ha)").waitFor();
  await editing(page, () => enter(machines.getByLabel("Refill time"), "15"));
  await tab.waitFor();

  await button(await openPanel(page, "Centers"), "Add station").click();
  await editing(page, async () => page.mouse.click(...(await pixelOf(page, [14, 28]))));
  const stations = page.getByRole("region", { name: "Stations", exact: true });
  await editing(page, () => enter(stations.getByLabel("Id"), "well"));
  await stations.getByRole("gridcell", { name: "west-combine", exact: true }).waitFor();
  const refillAt = async () => (await stateOf(page, "problem")).machines.map(({ refillAt }) => refillAt);
  assert.deepEqual(await refillAt(), [["West", "well"], undefined]);

  await openPanel(page, "Machines");
  await button(machines, "west-combine").click();
  await button(machines, "Edit: Refills at").click();
  await page.getByRole("dialog").getByLabel("West", { exact: true }).uncheck();
  await editing(page, () => button(page, "Apply").click());
  const refills = (await stateOf(page, "plan")).routes.flatMap(({ stops }) =>
    stops.flatMap(({ refill }) =>
      refill ? [[refill.station, Math.round(refill.end - refill.arrival)]] : [],
    ),
  );
  assert.deepEqual(refills, [["well", 15]]);

  await openPanel(page, "Stations");
  await button(stations, "well").click();
  await editing(page, () => button(stations, "Delete well").click());
  assert.deepEqual(await refillAt(), [undefined, undefined]);
  assert.deepEqual((await stateOf(page, "plan")).unserved, []);
  await editing(page, () => button(page, "Undo").click());
  assert.deepEqual(await refillAt(), [["well"], undefined]);
});

test("Then… adds an operation to the ticked fields, whose links the table edits", async (t) => {
  const page = await openSite(t);
  await loadProblem(page, meadows);
  const fields = await openPanel(page, "Fields");
  for (const name of ["Brook", "B"]) await fields.getByLabel(`Select ${name}`, { exact: true }).check();
  assert.equal(await heading(fields, "Comes after").count(), 0);
  await button(fields, "Then…").click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Operation").fill("rake");
  await dialog.getByLabel("Least lag (h)").fill("24");
  await enter(dialog.getByLabel("Most lag (h)"), "2.5");
  await dialog.getByRole("alert").getByText("Most lag (h): The most lag is less than the least").waitFor();
  await editing(page, () => enter(dialog.getByLabel("Most lag (h)"), "30.5"));
  const rake = await fieldOf(page, "A-rake");
  assert.deepEqual([rake.after, rake.boundary], [{ field: "A", minLagMin: 1440, maxLagMin: 1830 }, boundary]);
  const stops = (await stateOf(page, "plan")).routes.flatMap(({ stops }) => stops);
  const [mown, raked] = ["A", "A-rake"].map((id) => stops.find(({ field }) => field === id));
  assert.ok(raked.start >= mown.end + 1440 - 1e-6);
  await editing(page, () => button(page, "Undo this").click());
  assert.deepEqual(await links(page), []);
  await editing(page, () => button(page, "Redo").click());

  // The first of all rows follows nothing.
  await fields.getByLabel("Select all rows").click();
  await button(fields, "Change…").click();
  await dialog.getByLabel("Column").selectOption("Least lag (h)");
  await dialog.getByRole("spinbutton").fill("3");
  await editing(page, () => button(dialog, "Change").click());
  assert.deepEqual(await links(page), ["A-rake<A", "B-rake<B"]);
  assert.equal((await fieldOf(page, "B-rake")).after.minLagMin, 180);

  await select(page, "A");
  await fields.getByLabel("Comes after").selectOption("A-rake");
  await fields.getByRole("alert").getByText("leads in a circle").waitFor();
  await editing(page, () => enter(fields.getByLabel("Id"), "mow"));
  assert.deepEqual(await links(page), ["A-rake<mow", "B-rake<B"]);
  await editing(page, () => button(fields, "Delete Brook").click());
  assert.deepEqual(await links(page), ["B-rake<B"]);
});

test("on a phone, a field's details offer Then…, and the new order has its field's roads", async (t) => {
  const page = await openSite(t, PHONE);
  const distancesKm = Array.from({ length: 8 }, (_, from) =>
    Array.from({ length: 8 }, (_, to) => (from === to ? 0 : 10 + from + to / 10)),
  );
  await loadProblem(page, { ...meadows, distancesKm });
  await select(page, "C");
  await button(page, "Then…").click();
  await editing(page, () => enter(page.getByRole("dialog").getByLabel("Operation"), "sow"));
  assert.deepEqual(await links(page), ["C-sow<C"]);
  const rows = (await stateOf(page, "problem")).distancesKm;
  assert.deepEqual(rows[8], [...distancesKm[4], 0]);
});

test("an order whose earlier one is unserved leads to that one's remedies, or drops the link", async (t) => {
  const page = await openSite(t);
  const [first, second, ...others] = smallFarm.fields;
  const fields = [{ ...first, areaHa: 20 }, { ...second, after: { field: "A" } }, ...others];
  await loadProblem(page, { ...smallFarm, fields });
  const dialog = page.getByRole("dialog");
  await select(page, "B");
  await button(page, "Remedies").click();
  await button(dialog, "Remedies for A").click();
  await dialog.getByRole("button", { name: "Allow it in pieces" }).waitFor();
  await page.keyboard.press("Escape");
  await select(page, "B");
  await button(page, "Remedies").click();
  await editing(page, () => button(dialog, "Do it without waiting for A").click());
  assert.deepEqual(
    (await stateOf(page, "plan")).unserved.map(({ field }) => field),
    ["A"],
  );
});
