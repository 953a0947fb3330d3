import assert from "node:assert/strict";
import { readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { createPlanner } from "fieldroute";
import { runCli, tempFolder } from "../support/cli.js";
import { servedFields, smallProblem, timeless } from "../support/problems.js";

const problem = smallProblem();
const text = JSON.stringify(problem);
const planner = await createPlanner({ workers: 2 });
const start = await planner.solve(problem, { iterations: 10, seed: 1 });
const cwd = tempFolder({
  "problem.json": problem,
  "start.json": start,
  "bad.json": { ...problem, fields: [{ id: "F1", location: [0, 0], areaHa: -1 }], dayz: 2 },
  "cut.json": text.slice(0, 99),
  "huge.json": "",
  "marked.json": `\ufeff${text}`,
  "wide.json": Buffer.from(`\ufeff${text}`, "utf16le"),
  "big-endian.json": Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "latin.json": Buffer.from(JSON.stringify({ ...problem, name: "Müller" }), "latin1"),
});
truncateSync(join(cwd, "huge.json"), 51e6);

async function json(line, input) {
  const { code, stdout, stderr } = await runCli(line.split(" "), { cwd, input });
  assert.deepEqual({ code, stderr }, { code: 0, stderr: "" });
  return JSON.parse(stdout);
}

test("the summary gives the hectares, the finishing date and each machine's hours less its breaks", async () => {
  const cwd = tempFolder({
    "problem.json": {
      firstDay: "2026-06-30",
      days: 2,
      centers: [{ id: "C", location: [0, 0] }],
      machines: [
        { id: "M", center: "C", speedKmh: 30, workRateHaPerH: 2, shift: [480, 1200], breaks: [[600, 660]] },
      ],
      fields: [
        { id: "A", location: [15, 0], areaHa: 7 },
        { id: "B", location: [15, 0], areaHa: 100 },
      ],
    },
    "plan.json": { routes: [{ machine: "M", day: 2, departure: 1920, stops: [{ field: "A" }] }] },
  });
  const { stderr } = await runCli(["evaluate", "problem.json", "plan.json", "--summary"], { cwd });
  assert.deepEqual(stderr.split("\n"), [
    "7 ha served in 1 field; 100 ha unserved in 1 field",
    "Finished on 2026-07-01 (day 2) at 13:00",
    "Cost 90.00",
    "  M: 4.5 h on 1 route",
    "",
  ]);
  const solved = await runCli(["solve", "problem.json", "--iterations", "1", "--summary"], { cwd });
  assert.match(solved.stderr, /^7 ha served.*\nFinished on 2026-06-30/);
});

test("the summary lists the refills by station", async () => {
  const machine = { id: "M", center: "C", speedKmh: 30, workRateHaPerH: 2, tank: 500, refillAt: ["Well"] };
  const field = (id, load) => ({ id, location: [15, 0], areaHa: 2, load });
  const stops = [{ field: "A" }, { field: "B", refill: { station: "Well" } }];
  const cwd = tempFolder({
    "problem.json": {
      centers: [{ id: "C", location: [0, 0] }],
      stations: [{ id: "Well", location: [20, 0] }],
      machines: [machine],
      fields: [field("A", 420), field("B", 300)],
    },
    "plan.json": { routes: [{ machine: "M", departure: 480, stops }] },
  });
  const { stderr } = await runCli(["evaluate", "problem.json", "plan.json", "--summary"], { cwd });
  assert.deepEqual(stderr.split("\n").slice(-3), ["1 refill at Well, 420 in all", "  09:40 M #1: 420", ""]);
});

const SAME_AS_API = {
  "--workers 2": {},
  "--workers 1 --regions strict --no-crossover": { workers: 1, regions: "strict", crossover: false },
  "--algorithm pso --swarm-max 9 --swarm-min 4 --w 0.5 --c1 1 --c2 2": {
    algorithm: "pso",
    swarmMax: 9,
    swarmMin: 4,
    w: 0.5,
    c1: 1,
    c2: 2,
  },
  "--workers 1 --start start.json --now 8:30 --change-cost 40": {
    workers: 1,
    start,
    now: 510,
    changeCost: 40,
  },
};
for (const [flags, options] of Object.entries(SAME_AS_API)) {
  test(`solve ${flags} gives the API's plan`, async () => {
    const plan = await json(`solve problem.json --iterations 4 --seed=9 ${flags}`);
    assert.deepEqual(
      timeless(plan),
      timeless(await planner.solve(problem, { iterations: 4, seed: 9, ...options })),
    );
  });
}

test("solve reads files with a byte order mark", async () => {
  for (const name of ["marked.json", "wide.json"]) {
    assert.equal(servedFields(await json(`solve ${name} --seconds 0.05`)).length, 8);
  }
});

test("large output passes whole through pipes", async () => {
  const large = await json("generate --centers 20 --fields 3000 --seed 2");
  const plan = await json("solve - --iterations 1 --workers 1", JSON.stringify(large));
  assert.equal(servedFields(plan).length + plan.unserved.length, 3000);
});

test("validate, evaluate and partition print what the API returns", async () => {
  assert.deepEqual(await json("validate problem.json"), []);
  assert.deepEqual(await json("evaluate problem.json start.json"), await planner.evaluate(problem, start));
  assert.deepEqual(await json("partition problem.json"), await planner.partition(problem));
  const { code, stdout } = await runCli(["validate", "bad.json"], { cwd });
  assert.equal(code, 2);
  assert.ok(JSON.parse(stdout).some(({ path }) => path === "dayz"));
});

const REFUSED = {
  "solve bad.json": /dayz: .*days/,
  "solve cut.json": /JSON/,
  "solve none.json": /none\.json: There is no such file/,
  "solve huge.json": /50 MB/,
  solve: /PROBLEM\.json is missing/,
  "solve problem.json start.json": /"start\.json" is one argument too many/,
  "solve problem.json --second 1": /no flag --second/,
  "solve problem.json --seconds": /--seconds needs a value/,
  "solve problem.json --seconds soon": /--seconds needs a number, not "soon"/,
  "solve problem.json --seconds -1": /seconds: /,
  "solve problem.json --workers 0": /workers: /,
  "solve problem.json --algorithm tabu": /algorithm: .*hpso-plus/,
  "solve problem.json --start problem.json": /routes/,
  slove: /no command "slove"/,
};
for (const [line, message] of Object.entries(REFUSED)) {
  test(`${line} exits with 2 and says why`, async () => {
    const { code, stdout, stderr } = await runCli(line.split(" "), { cwd });
    assert.deepEqual({ code, stdout }, { code: 2, stdout: "" });
    assert.match(stderr, message);
  });
}

test("every command has help, and is in the manual", async () => {
  const manual = readFileSync(new URL("../../docs/api.md", import.meta.url), "utf8");
  const names = [...(await runCli(["--help"])).stdout.matchAll(/^ {2}(\w+) /gm)].map(([, name]) => name);
  assert.ok(names.includes("solve"));
  for (const name of names) {
    assert.match((await runCli([name, "--help"])).stdout, new RegExp(`^Usage: fieldroute ${name} `, "m"));
    assert.ok(manual.includes(`\`${name} `), name);
  }
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  assert.equal((await runCli(["--version"])).stdout, `${version}\n`);
});

test("JSON is read as UTF-16 either way round, and a code page is refused rather than garbled", async () => {
  assert.deepEqual(await json("validate big-endian.json"), []);
  const { code, stderr } = await runCli(["solve", "latin.json"], { cwd });
  assert.equal(code, 2);
  assert.match(stderr, /latin\.json.*UTF-8/);
});
