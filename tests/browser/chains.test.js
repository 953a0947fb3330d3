import assert from "node:assert/strict";
import { test } from "node:test";
import { movedTo, movingWith, withGate } from "../../www/state/edits.ts";
import { openSite, PHONE } from "../support/browser.js";
import { evaluation, loadProblem, settled, stateOf } from "../support/planner.js";
import { button, editing, openPanel, select } from "./desk.js";
import { inspect } from "./inspect.js";
import { clickAt, dragTo, list, textOf, withStore } from "./on-the-map.js";

const machine = (id, operation) => ({
  id,
  center: "Yard",
  speedKmh: 30,
  workRateHaPerH: 3,
  shift: [480, 1200],
  operations: [operation],
});
const order = (operation, after) => ({
  id: operation,
  name: "Brook",
  location: [15, 0],
  areaHa: 6,
  operation,
  after,
});

/** Nobody bales, and so nothing is carted. */
const hay = {
  days: 3,
  firstDay: "2037-06-01",
  centers: [{ id: "Yard", location: [0, 0] }],
  machines: [machine("mower", "mow"), machine("tedder", "rake"), machine("trailer", "cart")],
  fields: [
    order("mow"),
    order("rake", { field: "mow", minLagMin: 1440, maxLagMin: 2880 }),
    order("bale", { field: "rake", minLagMin: 120 }),
    order("cart", { field: "bale" }),
    { id: "Hill", location: [5, 8], areaHa: 3, operation: "mow" },
  ],
};

async function openHay(t, options) {
  const page = await openSite(t, options);
  await loadProblem(page, hay);
  const routes = [
    { machine: "mower", departure: 480, stops: [{ field: "mow" }, { field: "Hill" }] },
    { machine: "tedder", day: 2, departure: 2100, stops: [{ field: "rake" }] },
  ];
  await withStore(page, (store, plan) => store.setPlan(plan), { routes });
  await settled(page);
  assert.deepEqual(await stateOf(page, "violations"), []);
  return page;
}

const locations = ({ fields }) => fields.map(({ location }) => `${location}`);

test("orders on one field share a mark, which leads to each and drags them all", async (t) => {
  const page = await openHay(t);
  assert.match(await textOf(list(page, "Legend")), /Several orders/);
  await clickAt(page, [15, 0]);
  assert.equal((await stateOf(page, "selection")).id, "bale");
  const orders = list(page, "Orders on this field");
  assert.equal(
    await textOf(orders),
    "Brook (mow) Mon 1 Jun 08:30 Brook (rake) Tue 2 Jun 11:30 Brook (bale) Unserved Brook (cart) Unserved",
  );
  await orders.getByRole("button", { name: "rake" }).click();
  assert.equal((await stateOf(page, "selection")).id, "rake");

  await dragTo(page, [15, 0], [12, 2], [10, 4]);
  const moved = locations(await stateOf(page, "problem"));
  assert.deepEqual(moved, [...Array(4).fill(moved[0]), "5,8"]);
  assert.notEqual(moved[0], "15,0");
  assert.deepEqual((await evaluation(page)).violations, []);
  assert.match(await textOf(list(page, "Unserved")), /Brook \(cart\) .* Follows another$/);
  await editing(page, () => button(page, "Undo").click());
  assert.deepEqual(locations(await stateOf(page, "problem")), locations(hay));
});

test("a drag picks up no field that it passes over, and a gate is set for all who share it", () => {
  const place = { kind: "field", id: "Hill" };
  const ids = movingWith(hay, place);
  const passed = movedTo(movedTo(hay, place, [15, 0], ids), place, [1, 1], ids);
  assert.deepEqual(locations(passed), [...Array(4).fill("15,0"), "1,1"]);

  const own = { ...hay, fields: hay.fields.with(3, { ...hay.fields[3], gate: [16, 0] }) };
  const gated = movedTo(withGate(own, "rake", [14, 0]), { kind: "field", id: "mow" }, [15, 1]);
  assert.deepEqual(
    gated.fields.map(({ gate }) => gate?.join()),
    ["14,1", "14,1", "14,1", "16,1", undefined],
  );
});

const SENTENCE =
  "After Brook (mow), which ends Mon 1 Jun 10:30: ready from Tue 2 Jun 10:30, " +
  "to start by Wed 3 Jun 10:30 at the latest. Show Brook (mow)";

for (const [screen, options] of Object.entries({ laptop: {}, phone: PHONE })) {
  test(`on a ${screen} the timeline and the details say what a stop waits for, and lead there`, async (t) => {
    const page = await openHay(t, options);
    await select(page, "bale");
    const details = page.getByRole("region", { name: "Details" });
    assert.match(
      await textOf(details.locator(".wait")),
      /^After Brook \(rake\).*ready from Tue 2 Jun 15:30\./,
    );
    await select(page, "cart");
    await details.getByText("Starts after Brook (bale).").waitFor();
    await select(page, "rake");
    await details.getByText("After Brook (mow)").waitFor();
    assert.equal(await textOf(details.locator(".wait")), SENTENCE);

    const timeline = await openPanel(page, "Timeline");
    assert.equal(await textOf(timeline.locator(".wait")), SENTENCE);
    assert.match(await timeline.locator(".line:not(.stop) .awaited").getAttribute("title"), /^Brook \(mow\)/);
    assert.match(
      await textOf(timeline.locator(".line.stop:has(.awaited)")),
      /^Brook \(mow\) .*mower · Mon 1 Jun$/,
    );
    assert.deepEqual(await inspect(page), []);
    await withStore(page, (store) => store.set({ day: 2 }));
    await button(timeline, "Show Brook (mow)").click();
    assert.match(await textOf(timeline.locator(".selected .label")), /^1\. Brook \(mow\)/);
    assert.equal(await timeline.locator(".wait, .awaited").count(), 0);
  });
}

for (const [name, key, has] of [
  ["Spraying day", "Refill", (stop) => stop.refill?.amount > 0],
  ["Hay week", "Several orders", (stop) => stop.readyAt > 0],
]) {
  test(`the example "${name}" is wholly served`, async (t) => {
    const page = await openSite(t);
    await loadProblem(page, hay);
    await button(page, "Examples").click();
    await editing(page, () => page.getByRole("button", { name }).click());
    const { routes, unserved, violations } = await evaluation(page);
    assert.deepEqual([unserved, violations], [[], []]);
    assert.ok(routes.some(({ stops }) => stops.some(has)));
    await list(page, "Legend").getByText(key).waitFor();
  });
}
