import assert from "node:assert/strict";
import { test } from "node:test";
import { runCli, tempFolder } from "../support/cli.js";

const field = (id, x) => ({ id, location: [x, 0], areaHa: 1, durationMin: 10 });
const machine = (center) => ({ id: center, center, speedKmh: 40, startCost: 30 });

/** Two fields on either side of a border: 2 × (30 + 3 × 18) in strict regions, 30 + 3 × 22 in open ones. */
const border = {
  name: "=1+1",
  centers: [
    { id: "West", location: [0, 0] },
    { id: 'East, "old"', location: [20, 0] },
  ],
  machines: [machine("West"), machine('East, "old"')],
  fields: [field("A", 9), field("B", 11)],
};
const cwd = tempFolder({ "border.json": border, "pieces.json": { ...border, minPieceHa: 1 } });

async function output(args, input) {
  const { code, stdout, stderr } = await runCli(args, { cwd, input });
  assert.deepEqual([code, stderr], [0, ""]);
  return stdout;
}

const compare = (...flags) =>
  output(["compare", "border.json", "--runs", "2", "--iterations", "4", ...flags]);

test("the statistics are those of single runs with the same seeds", async () => {
  const problem = await output(["generate", "--centers", "2", "--fields", "24", "--seed", "1"]);
  const settings = ["-", "--iterations", "2", "--swarm-max", "10"];
  const solve = async (seed) =>
    JSON.parse(await output(["solve", ...settings, "--algorithm", "ga", "--seed", seed], problem));
  const plans = await Promise.all(["5", "6"].map(solve));
  const flags = ["--algorithms", "ga,hpso", "--runs", "2", "--seed", "5", "--workers", "2"];
  const [ga, hpso] = JSON.parse(await output(["compare", ...settings, ...flags], problem)).rows;

  const [one, other] = plans.map((plan) => plan.cost.total);
  const best = plans[one < other ? 0 : 1];
  const near = (actual, expected) =>
    assert.ok(Math.abs(actual - expected) < 1e-6, `${actual}, not ${expected}`);
  const sum = (key) => ga.centers.reduce((total, center) => total + center[key], 0);
  assert.deepEqual(ga.costs, [one, other]);
  assert.deepEqual([ga.bestCost, ga.km, ga.bestSeed], [best.cost.total, best.km, best.search.seed]);
  assert.deepEqual([ga.machines, sum("routes"), sum("fields")], [best.routes.length, best.routes.length, 24]);
  near(ga.meanCost, (one + other) / 2);
  near(ga.spread, Math.abs(one - other) / Math.SQRT2);
  near(sum("bestCost"), ga.bestCost);
  near(sum("meanCost"), ga.meanCost);
  near(sum("meanKm"), (plans[0].km + plans[1].km) / 2);
  near(ga.curve.meanBestCost[2], ga.meanCost);
  assert.equal(ga.meanEvaluations, hpso.meanEvaluations);
  assert.deepEqual([hpso.schedules.c1[0], hpso.schedules.c1[2]], [2.5, 0.5]);
});

test("--borders tells what crossing a border saves", async () => {
  const { rows, borders } = JSON.parse(await compare("--borders"));
  assert.deepEqual(
    rows.map((row) => row.bestCost),
    [168, 168, 168, 168, 168, 96],
  );
  assert.deepEqual([borders.strict.bestCost, borders.open.bestCost], [168, 96]);
  assert.deepEqual(borders.saving, { cost: 72, percent: 7200 / 168, km: 14, moreServed: 0 });
});

test("names stay text in CSV", async () => {
  assert.deepEqual((await compare("--algorithms", "hpso", "--csv", "centers")).split("\r\n"), [
    "\ufeffproblem,algorithm,regions,center,fields,routes,machines,bestCost,meanCost,bestKm,meanKm",
    "'=1+1,hpso,strict,West,1,1,1,84,84,18,18",
    `'=1+1,hpso,strict,"East, ""old""",1,1,1,84,84,18,18`,
    "",
  ]);
});

test("a time budget gives a curve over seconds", async () => {
  const flags = ["--algorithms", "pso", "--runs", "1", "--seconds", "0.05"];
  const [{ curve }] = JSON.parse(await output(["compare", "border.json", ...flags])).rows;
  assert.deepEqual([curve.seconds.at(-1), curve.meanBestCost.at(-1)], [0.05, 168]);
});

test("--study runs six algorithms on four sizes", async () => {
  const table = await output(["compare", "--study", "--runs", "1", "--iterations", "1", "--table"]);
  const rows = table
    .trim()
    .split("\n")
    .slice(2)
    .map((line) => line.split(/\s*\|\s*/));
  const distinct = (column) => [...new Set(rows.map((row) => row[column]))];
  assert.deepEqual(distinct(1), ["farm-1x10", "farm-3x30", "farm-5x60", "farm-10x120"]);
  assert.deepEqual(distinct(2), ["pso", "ga", "hpso", "gpso", "pso-ga", "hpso-plus"]);
  assert.equal(rows.length, 4 * 7);
});

test("bad flags are named", async () => {
  for (const [flags, message] of [
    [["--runs", "0"], /--runs needs a whole number/],
    [["--algorithms", "hpso,sa"], /--algorithms takes .* not "sa"/],
    [["--swarm-max", "0"], /swarmMax/],
    [["--iterations", "-1"], /iterations/],
    [["--study"], /one argument too many/],
  ]) {
    const { code, stdout, stderr } = await runCli(["compare", "border.json", ...flags], { cwd });
    assert.deepEqual([code, stdout], [2, ""]);
    assert.match(stderr, message);
  }
});

test("an algorithm that refuses a problem is named and the others run; if none is left, that is an error", async () => {
  const run = (algorithms) =>
    runCli(["compare", "pieces.json", "--runs", "2", "--iterations", "2", "--algorithms", algorithms], {
      cwd,
    });
  const [some, none] = [await run("ga,hpso-plus"), await run("ga")];
  const rows = JSON.parse(some.stdout).rows.map(({ runs, refusal }) => [runs, refusal?.[0].code]);
  assert.deepEqual([some.code, ...rows], [0, [0, "unsupported"], [2, undefined]]);
  assert.notEqual(none.code, 0);
  for (const { stderr } of [some, none]) assert.match(stderr, /ga cannot plan with minPieceHa/);
});
