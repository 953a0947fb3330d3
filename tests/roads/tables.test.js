import assert from "node:assert/strict";
import { after, test } from "node:test";
import { Worker } from "node:worker_threads";
import { createPlanner } from "fieldroute";
import { createFiles } from "fieldroute/files";
import { RoadTable } from "../../js/api/tables/table.ts";
import { jsonPieces } from "../../js/api/tables/text.ts";

const planner = await createPlanner({ workers: 1 });
after(() => planner.dispose());

function dice(seed) {
  let state = seed;
  return (below) => {
    state = (state * 48271) % 2147483647;
    return state % below;
  };
}

const square = (size, entry) =>
  Array.from({ length: size }, (_, from) =>
    Array.from({ length: size }, (_, to) => (from === to ? 0 : entry(from, to))),
  );

async function withTables(fields) {
  const [problem, draw] = [await planner.generate({ centers: 2, fields, seed: 1 }), dice(7)];
  const distancesKm = square(fields + 2, () => 1 + draw(9000) / 1000);
  return { ...problem, distancesKm, durationsMin: square(fields + 2, () => draw(2000) / 100) };
}

test("a table follows moved, added, removed and copied places as plain rows would, and old versions stay", () => {
  const draw = dice(1);
  const first = square(5, () => draw(100));
  const versions = [[RoadTable.of(first), first]];
  for (let step = 0; step < 300; step++) {
    const [table, rows] = versions[Math.max(0, versions.length - 1 - draw(4))];
    const size = 1 + draw(7);
    const olds = Array.from({ length: size }, () => (draw(4) === 0 ? undefined : draw(rows.length)));
    // Copies of one place lie on one spot, and so are equally far from a new one.
    const spot = (at) => (olds[at] === undefined ? at : 9 + table.sources.indexOf(table.sources[olds[at]]));
    const expected = square(
      size,
      (from, to) => rows[olds[from]]?.[olds[to]] ?? step + 1000 * spot(from) + 1e6 * spot(to),
    );
    const places = olds.map(
      (old, at) => old ?? Float64Array.from([...expected[at], ...expected.map((row) => row[at])]),
    );
    versions.push([table.with(places), expected]);
  }
  for (const [table, rows] of versions) {
    assert.deepEqual(structuredClone(table.rows()), rows);
    assert.deepEqual([...table.cells()], rows.flat());
    assert.deepEqual(JSON.parse(jsonPieces({ a: { distancesKm: table.rows() } }, 2).join("")), {
      a: { distancesKm: rows },
    });
  }
});

test("tables that are sent apart give the plan that they give in the text, and go to a worker once", async (t) => {
  const problem = await withTables(60);
  const sent = t.mock.method(Worker.prototype, "postMessage");
  const options = { iterations: 3, seed: 1 };
  const plans = [];
  for (const given of [problem, problem, JSON.stringify(problem)])
    plans.push((await planner.solve(given, options)).routes);
  assert.deepEqual(plans, [plans[2], plans[2], plans[2]]);
  const changes = sent.mock.calls
    .map((call) => call.arguments[0])
    .filter(({ name }) => name === "withTables");
  assert.deepEqual(
    changes.map(({ args }) => args[0].map((change) => change.length)),
    [
      [62 * 62, 62 * 62],
      [0, 0],
    ],
  );
  assert.ok(!changes[0].args[2][0].problem.includes("distancesKm"));
});

test("a change that a program makes in a table is never missed", async () => {
  for (const problem of [await withTables(3), await planner.normalize(await withTables(3))]) {
    const plan = { routes: [{ machine: problem.machines[0].id, stops: [{ field: problem.fields[0].id }] }] };
    const km = async () => (await planner.evaluate(problem, plan)).km;
    await km();
    problem.distancesKm[0][2] = 100;
    problem.distancesKm[2] = [11, 0, 0, 0, 0];
    assert.equal(await km(), 111);
    problem.distancesKm[0][2] = -1;
    assert.deepEqual(
      (await planner.validate(problem)).map(({ path }) => path),
      ["distancesKm[0][2]"],
    );
    problem.distancesKm[0][2] = 1;
    problem.durationsMin.pop();
    assert.deepEqual(
      (await planner.validate(problem)).map(({ path }) => path),
      ["durationsMin"],
    );
  }
});

test("every call that gives a problem gives its tables too, in step with its places", async () => {
  const problem = { ...(await withTables(5)), days: 2 };
  const plan = await planner.solve(problem, { iterations: 1, seed: 1 });
  const [id, location] = [problem.fields[1].id, [3, 4]];
  for (const call of [
    (given) => planner.normalize(given),
    (given) => planner.edit(given, { action: "remove", list: "fields", id }),
    (given) => planner.edit(given, { action: "add-center", location }),
    (given) => planner.editPlanned(given, plan, { action: "rename", list: "fields", id, to: "new" }),
    (given) => planner.editPlanned(given, plan, { action: "add-field", location }),
    (given) => planner.rainOff(given, plan, 1),
    (given) => planner.tasks(given, plan, { now: 600 }),
  ])
    assert.deepEqual(await call(problem), await call(JSON.stringify(problem)));
  const { durationsMin } = await planner.edit(problem, { action: "add-center", location });
  assert.deepEqual([durationsMin[2], durationsMin[3][4]], [Array(8).fill(0), problem.durationsMin[2][3]]);
});

test("a workbook keeps both tables and the gates", async (t) => {
  const [files, problem] = [createFiles(), await withTables(4)];
  t.after(() => files.dispose());
  problem.fields[2].gate = [1.5, 2.25];
  for (const language of ["en", "zh"]) {
    const content = await files.exportProblem(problem, { language });
    assert.deepEqual((await files.import([{ name: "problem.xlsx", content }])).problem, problem);
  }
});
