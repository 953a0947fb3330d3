import assert from "node:assert/strict";
import { test } from "node:test";
import { openSite } from "../support/browser.js";
import { evaluation, loadProblem, stateOf } from "../support/planner.js";
import { button, editing, fieldOf, openPanel, routeOf, select } from "./desk.js";
import { smallFarm } from "./small-farm.js";

const withFields = (patches, more) => ({
  ...smallFarm,
  ...more,
  fields: smallFarm.fields.map((field) => ({ ...field, ...patches[field.id] })),
});

test("the timeline sets waiting, work and lateness against a window, and filters by day", async (t) => {
  const page = await openSite(t);
  // One machine that cannot leave before 06:00 is late for A, then waits for B.
  const machines = [{ id: "solo", center: "West", speedKmh: 60, shift: [360, 1200] }];
  const windows = { A: [0, 360], B: [480, 500], C: [1900, 2000] };
  const fields = Object.entries(windows).map(([id, [earliest, latest]], index) => ({
    ...smallFarm.fields[index],
    id,
    earliest,
    latest,
  }));
  await loadProblem(page, { ...smallFarm, machines, fields, days: 2, firstDay: "2026-06-01" });
  const timeline = await openPanel(page, "Timeline");
  await timeline.getByRole("button", { name: /solo.*Mon.* 1 Jun/ }).click();
  const edges = async (name, bar) => {
    const { x, width } = await timeline.locator(".stop", { hasText: name }).locator(bar).boundingBox();
    return { left: x, right: x + width };
  };
  const meet = (a, b) => assert.ok(Math.abs(a - b) < 2, `${a} and ${b}`);
  meet((await edges("1. A", ".late")).right, (await edges("1. A", ".work")).left);
  meet((await edges("2. B", ".driving")).right, (await edges("2. B", ".waiting")).left);
  meet((await edges("2. B", ".waiting")).right, (await edges("2. B", ".window")).left);
  meet((await edges("2. B", ".work")).left, (await edges("2. B", ".window")).left);

  await timeline.getByLabel("Day").selectOption({ index: 2 });
  assert.equal(await stateOf(page, "day"), 2);
  assert.equal(await timeline.locator(".line").count(), 1);
});

test("a stop is moved with its cost and broken limits in sight, by dialog or by dragging", async (t) => {
  const page = await openSite(t);
  await loadProblem(page, withFields({ A: { areaHa: 7 } }));
  const before = await stateOf(page, "plan");
  await select(page, "A");
  await button(page, "Move stop").click();
  const dialog = page.getByRole("dialog");
  await dialog.getByRole("combobox").first().selectOption("east-combine #1 · 3 stops");
  await dialog.getByText("13 ha, but east-combine takes 12 ha.").waitFor();
  await dialog.getByRole("combobox").first().selectOption("east-combine #2 · idle");
  await dialog.getByText("Every limit is kept.").waitFor();
  await dialog.getByRole("checkbox").check();
  const shown = await dialog.getByText(/Cost change/).innerText();
  await editing(page, () => button(dialog, "Move").click());
  const moved = await stateOf(page, "plan");
  assert.equal(shown, `Cost change: +${(moved.cost.total - before.cost.total).toFixed(2)}`);
  assert.deepEqual([routeOf(moved, "A").unit, (await fieldOf(page, "A")).pinnedTo], [2, "east-combine"]);
  await editing(page, () => button(page, "Undo").click());
  assert.deepEqual((await stateOf(page, "plan")).routes, before.routes);

  const timeline = await openPanel(page, "Timeline");
  const east = timeline.locator(".line", { hasText: "east-combine" }).locator(".track");
  await editing(page, () =>
    timeline
      .locator(".work.chosen")
      .first()
      .dragTo(east, { targetPosition: { x: 2, y: 10 } }),
  );
  assert.equal(routeOf(await stateOf(page, "plan"), "D").stops[0].field, "A");
  assert.deepEqual(
    (await stateOf(page, "violations")).map(({ code }) => code),
    ["capacity"],
  );
});

test("an unserved field gets its remedy, and rain moves the unfinished work to a new day", async (t) => {
  const page = await openSite(t);
  await loadProblem(page, withFields({ A: { areaHa: 16 } }, { maxLateMin: 0 }));
  const today = await openPanel(page, "Today");
  await today.getByText(/^16 ha, but the largest/).waitFor();
  await editing(page, () => button(today, "Split it into 2 equal parts").click());
  assert.deepEqual((await stateOf(page, "plan")).unserved, []);
  assert.equal((await fieldOf(page, "A-2")).areaHa, 8);

  await editing(page, () => today.getByLabel("Status of F").selectOption("Cancelled"));
  assert.equal(routeOf(await stateOf(page, "plan"), "F"), undefined);
  await today.locator("#changes li", { hasText: "Dropped" }).getByText("F", { exact: true }).waitFor();

  const dry = await stateOf(page, "plan");
  await button(today, "Rained off").click();
  await page.getByLabel(/Work stopped at/).fill("06:45");
  await editing(page, () => button(page, "Re-plan").click());
  const wet = await evaluation(page);
  const stops = (plan, wanted) => plan.routes.flatMap((route) => route.stops).filter(wanted);
  const finished = stops(dry, ({ end }) => end <= 405);
  assert.ok(finished.length > 0);
  assert.deepEqual(
    stops(wet, ({ end }) => end < 1440),
    finished,
  );
  assert.deepEqual([stops(wet, () => true).length, wet.violations, wet.cost.late], [6, [], 0]);
  await today.getByText("Day 1 is called off.").waitFor();
  await button(today, `Done ${finished.length}`).waitFor();
});
