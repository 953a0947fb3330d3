import assert from "node:assert/strict";
import { test } from "node:test";
import { Tally } from "../../js/api/tally.ts";
import { markOf, routeLocations } from "../../www/map/scene.ts";

const problem = {
  centers: [{ id: "C", location: [0, 0] }],
  machines: [],
  fields: [
    { id: "A", location: [1, 0] },
    { id: "B", location: [2, 0] },
  ],
};
const route = (fields, more) => ({ center: "C", stops: fields.map((field) => ({ field })), ...more });

test("a route is drawn, and its roads are asked for, from where it starts to where it ends", () => {
  const line = (each) => routeLocations({ problem }, each).map(([x]) => x);
  assert.deepEqual(line(route(["A", "B"])), [0, 1, 2, 0]);
  assert.deepEqual(line(route(["A"], { staysOut: true })), [0, 1]);
  assert.deepEqual(line(route(["B"], { from: "A", staysOut: true })), [1, 2]);
  assert.deepEqual(line(route([], { from: "B" })), [2, 0]);
});

test("a field in pieces is marked on each of its days, and a declined one not as unserved", () => {
  const piece = (day, lateMin) => ({ day, stops: [{ field: "A", start: day, lateMin }] });
  const plan = { routes: [piece(1, 0), piece(3, 5)], unserved: [{ field: "B", reason: "declined" }] };
  const mark = (field, day) => markOf({ problem, plan, day }, problem.fields[field]).mark;
  assert.deepEqual(
    [mark(0), mark(0, 1), mark(0, 2), mark(0, 3), mark(1)],
    ["late", "served", "idle", "late", "declined"],
  );
});

test("a cheaper plan leads a comparison however many orders it declines, and pieces count as one field", () => {
  const tally = new Tally("hpso-plus", "open", problem, { of: "iteration", amount: 1 });
  const routes = [route(["A"]), route(["A"])];
  const runs = [
    [90, []],
    [80, ["declined", "declined"]],
    [10, ["fleet-full"]],
  ];
  for (const [seed, [total, reasons]] of runs.entries())
    tally.begin(seed).end({ cost: { total }, routes, unserved: reasons.map((reason) => ({ reason })) });
  const { bestCost, unserved, meanUnserved } = tally.summary();
  assert.deepEqual([bestCost, unserved, meanUnserved, tally.centers()[0].fields], [80, 0, 1 / 3, 1]);
});
