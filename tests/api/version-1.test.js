// The fixtures were saved by the first release. Every later one must open them: never write them again.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { createPlanner } from "fieldroute";
import { servedFields } from "../support/problems.js";

const [problem, saved] = ["problem", "plan"].map((name) =>
  JSON.parse(readFileSync(new URL(`../fixtures/formats/${name}-v1.json`, import.meta.url), "utf8")),
);
const planner = await createPlanner({ workers: 1 });

test("a version 1 plan keeps its routes and its price", async () => {
  const priced = await planner.evaluate(problem, saved);
  assert.deepEqual(priced.violations, []);
  assert.deepEqual(servedFields(priced), ["F1", "F2", "F3", "F5", "F6", "F7"]);
  assert.ok(Math.abs(priced.cost.total - saved.cost.total) < 1e-6);
});

test("a version 1 problem is planned on from its version 1 plan", async () => {
  const plan = await planner.solve(problem, { start: saved, iterations: 2 });
  assert.deepEqual(
    plan.unserved.map(({ field, reason }) => [field, reason]),
    [["F4", "area"]],
  );
  assert.ok(plan.cost.total <= saved.cost.total + 1e-6);
});
