import assert from "node:assert/strict";
import { test } from "node:test";
import { openSite, PHONE } from "../support/browser.js";
import { loadProblem, stateOf } from "../support/planner.js";
import { button, editing, enter, fieldOf, openPanel } from "./desk.js";
import { smallFarm } from "./small-farm.js";

const ids = async (panel) => (await panel.getByRole("rowheader").allInnerTexts()).join("");

test("the tables edit in people's units, refuse bad values, and follow the map", async (t) => {
  const page = await openSite(t);
  await loadProblem(page, smallFarm);
  const costs = await openPanel(page, "Costs");
  await editing(page, () => costs.getByLabel("Area unit").selectOption("Mu"));
  await editing(page, () => enter(costs.getByLabel("Currency"), "EUR"));
  await editing(page, () => enter(costs.getByLabel("First day"), "2026-06-01"));
  await editing(page, () => enter(costs.getByLabel("Driving, per km"), "5"));
  const plan = await stateOf(page, "plan");
  assert.ok(Math.abs(plan.cost.driving - 5 * plan.km) < 1e-6);

  const fields = await openPanel(page, "Fields");
  await button(fields, "C").click();
  assert.deepEqual(await stateOf(page, "selection"), { kind: "field", id: "C" });
  await editing(page, () => enter(fields.getByLabel("Area (mu)"), "45"));
  await editing(page, () => enter(fields.getByLabel("Earliest"), "07:30"));
  await enter(fields.getByLabel("Latest"), "05:00");
  await fields.getByRole("alert").getByText("closes at 05:00, before it opens at 07:30").waitFor();
  const { areaHa, earliest, latest } = await fieldOf(page, "C");
  assert.deepEqual([areaHa, earliest, latest], [3, 450, 1080]);

  await button(fields, "Area (mu)").click();
  await button(fields, "Area (mu)").click();
  assert.equal(await ids(fields), "CABDEF");
  await fields.getByRole("searchbox").fill("EAST");
  assert.equal(await ids(fields), "DEF");
  await button(fields, "D").press("ArrowDown");
  await editing(page, () => button(fields, "Delete E").press("Enter"));
  assert.equal(await ids(fields), "DF");
  await editing(page, () => button(page, "Undo").click());
  assert.equal(await ids(fields), "DEF");

  const machines = await openPanel(page, "Machines");
  await editing(page, () => button(machines, "Add machine").click());
  await editing(page, () => enter(machines.getByLabel("Shift starts"), "20:00"));
  await editing(page, () => enter(machines.getByLabel("Shift ends", { exact: true }), "04:00"));
  await editing(page, () => enter(machines.getByLabel("Operations"), "harvest，plough"));
  const { shift, operations } = (await stateOf(page, "problem")).machines[2];
  assert.deepEqual(
    [shift, operations],
    [
      [1200, 1680],
      ["harvest", "plough"],
    ],
  );

  const centers = await openPanel(page, "Centers");
  assert.match(await centers.getByRole("row").nth(1).innerText(), /€/);
  await button(centers, "West").click();
  await editing(page, () => enter(centers.getByLabel("Id"), "Home"));
  assert.equal((await stateOf(page, "problem")).machines[0].center, "Home");
});

test("of 10,000 rows only those in sight are drawn, on a phone too", async (t) => {
  const page = await openSite(t, PHONE);
  const [model] = smallFarm.fields;
  const many = Array.from({ length: 10_000 }, (_, index) => ({
    ...model,
    id: `F${index + 1}`,
    location: [index % 100, Math.floor(index / 100)],
    status: "cancelled",
  }));
  await loadProblem(page, { ...smallFarm, fields: many });
  const fields = await openPanel(page, "Fields");
  await button(fields, "F1").press("End");
  await button(fields, "F10000").waitFor();
  assert.ok((await fields.getByRole("row").count()) < 40);
  await fields.getByRole("searchbox").fill("f7777");
  await fields.getByRole("gridcell").first().tap();
  await editing(page, () => enter(fields.getByLabel("Name"), "Far end"));
  assert.equal((await fieldOf(page, "F7777")).name, "Far end");
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 390);
});
