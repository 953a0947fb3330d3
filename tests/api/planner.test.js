import assert from "node:assert/strict";
import { after, test } from "node:test";
import { createPlanner, InvalidInputError } from "fieldroute";
import { servedFields, smallProblem, timeless } from "../support/problems.js";

const planner = await createPlanner({ workers: 2 });
after(() => planner.dispose());
const farm = await planner.generate({ centers: 5, fields: 60, seed: 1 });
const ENDLESS = { seconds: 3600 };

async function assertSound(problem, plan) {
  const { violations, cost } = await planner.evaluate(problem, plan);
  assert.deepEqual(violations, []);
  assert.ok(Math.abs(cost.total - plan.cost.total) < 1e-6);
  const covered = [...servedFields(plan), ...plan.unserved.map(({ field }) => field)];
  assert.deepEqual(covered.sort(), problem.fields.map(({ id }) => id).sort());
}

test("solves a problem given as an object or as text", async () => {
  const options = { iterations: 20, seed: 3 };
  const plan = await planner.solve(smallProblem(), options);
  await assertSound(smallProblem(), plan);
  assert.deepEqual(plan.unserved, []);
  assert.deepEqual(timeless(await planner.solve(JSON.stringify(smallProblem()), options)), timeless(plan));
});

for (const workers of [1, 2]) {
  test(`the reported seed repeats the plan on ${workers} workers, whatever else runs`, async () => {
    const options = { iterations: 60, workers };
    const [first, other] = await Promise.all([planner.solve(farm, options), planner.solve(farm, options)]);
    assert.notEqual(first.search.seed, other.search.seed);
    const again = await planner.solve(farm, { ...options, seed: first.search.seed, onProgress() {} });
    assert.deepEqual(timeless(again), timeless(first));
    await assertSound(farm, first);
  });
}

for (const algorithm of ["hpso-plus", "hpso"]) {
  test(`${algorithm} reports every iteration once, and its last plan on the way`, async () => {
    const heard = [];
    const plan = await planner.solve(farm, {
      algorithm,
      iterations: 40,
      seed: 1,
      onProgress: (step) => heard.push(step),
    });
    assert.deepEqual(
      heard.map(({ iteration }) => iteration),
      [...Array(41).keys()],
    );
    assert.ok(heard[0].plan, "the first plan is sent at once");
    assert.equal(heard.findLast((step) => step.plan).plan.cost.total, plan.cost.total);
    for (const key of ["seconds", "bestCost", "meanCost", "w", "c1", "c2", "swarmSize"]) {
      assert.ok(
        heard.every((step) => Number.isFinite(step[key])),
        key,
      );
    }
  });
}

test("a time budget ends the search", async () => {
  await assertSound(farm, await planner.solve(farm, { seconds: 0.3 }));
});

test("an abort resolves with the best plan so far", async () => {
  const stop = new AbortController();
  let sent;
  const onProgress = ({ iteration, plan }) => {
    sent = plan ?? sent;
    if (iteration === 30) stop.abort();
  };
  const plan = await planner.solve(farm, { ...ENDLESS, signal: stop.signal, onProgress });
  assert.ok(plan.cost.total <= sent.cost.total);
  assert.deepEqual(plan.unserved, []);
  await assertSound(farm, plan);
});

test("an abort before the first plan accounts for every field as the solver would", async () => {
  const large = await planner.generate({ centers: 50, fields: 8000, seed: 1 });
  const plan = await planner.solve(large, { ...ENDLESS, workers: 1, signal: AbortSignal.abort() });
  await assertSound(large, plan);
  assert.deepEqual(plan.unserved.at(-1), (await planner.evaluate(large, plan)).unserved.at(-1));
});

test("an aborted re-plan is no worse than its start", async () => {
  const start = await planner.solve(farm, { iterations: 50, seed: 1 });
  const plan = await planner.solve(farm, { ...ENDLESS, start, signal: AbortSignal.abort() });
  assert.deepEqual(plan.unserved, []);
  assert.ok(plan.cost.total <= start.cost.total + 1e-9);
});

test("calls are answered while every worker searches", async () => {
  const stop = new AbortController();
  const searching = planner.solve(farm, { ...ENDLESS, signal: stop.signal });
  const { cells, fields } = await planner.partition(farm);
  assert.deepEqual([cells.length, fields.length], [5, 60]);
  await assertSound(farm, await planner.solve(farm, { iterations: 5 }));
  stop.abort();
  await assertSound(farm, await searching);
});

test("bad input rejects with every error, and the planner stays usable", async () => {
  const problem = smallProblem();
  problem.fields[1].areaHa = Number.NaN;
  problem.fields[2].lattest = 600;
  const errors = await planner.validate(problem);
  assert.deepEqual(errors.map(({ path }) => path).sort(), ["fields[1].areaHa", "fields[2].lattest"]);
  await assert.rejects(planner.solve(problem), (error) => {
    assert.ok(error instanceof InvalidInputError);
    assert.deepEqual(error.errors, errors);
    assert.match(error.message, /fields\[1\]\.areaHa: .*NaN/);
    return true;
  });
  for (const value of [undefined, null, 7, "{", []])
    await assert.rejects(planner.solve(value), InvalidInputError);
  await assertSound(farm, await planner.solve(farm, { iterations: 5 }));
});

test("a bad option is named", async () => {
  const bad = { secnds: 1, seconds: Number.NaN, seed: -1, algorithm: "tabu", workers: 0 };
  for (const [key, value] of Object.entries(bad)) {
    await assert.rejects(planner.solve(farm, { [key]: value }), {
      name: "InvalidInputError",
      message: new RegExp(key),
    });
  }
  await assert.rejects(createPlanner({ workers: 1.5 }), { name: "InvalidInputError", message: /workers/ });
});

test("an error in onProgress ends the search with that error", async () => {
  const onProgress = () => assert.fail("from the host");
  await assert.rejects(planner.solve(farm, { ...ENDLESS, onProgress }), /from the host/);
});

test("dispose rejects open and later calls", async () => {
  const own = await createPlanner({ workers: 2 });
  const searching = own.solve(farm, ENDLESS);
  own.dispose();
  await assert.rejects(searching, { name: "PlannerError", code: "disposed" });
  await assert.rejects(own.validate(farm), { code: "disposed" });
  await assert.rejects(own.solve(farm), { code: "disposed" });
});
