import assert from "node:assert/strict";
import { test } from "node:test";
import { runCli, tempFolder } from "../support/cli.js";

const field = (id, x, areaHa) => ({ id, location: [x, 0], areaHa, durationMin: 60, latest: "12:00" });
const cwd = tempFolder({
  "problem.json": {
    centers: [{ id: "yard", location: [0, 0] }],
    machines: [{ id: "combine", center: "yard", count: 2, speedKmh: 60, capacityHa: 10 }],
    fields: [field("A", 10, 2), field("B", 20, 2), field("C", 30, 15)],
  },
  "plan.json": {
    routes: [{ machine: "combine", departure: "06:00", stops: [{ field: "A" }, { field: "B" }] }],
  },
});
const run = (command, ...rest) => runCli([command, "problem.json", "plan.json", ...rest], { cwd });

async function output(running) {
  const { code, stdout, stderr } = await running;
  assert.equal(code, 0, stderr);
  return JSON.parse(stdout);
}

test("tasks gives each field's status at a time", async () => {
  const tasks = await output(run("tasks", "--now", "7:30"));
  assert.deepEqual(
    tasks.map(({ status }) => status),
    ["done", "underWay", "ordered"],
  );
});

test("what move prints is a plan that changes can read", async () => {
  const moved = await output(run("move", "B", "combine", "--unit", "2"));
  assert.deepEqual([moved.cost.total, moved.violations], [180, []]);
  const changes = await output(runCli(["changes", "plan.json", "-"], { cwd, input: JSON.stringify(moved) }));
  assert.deepEqual(
    changes.map(({ field, kind, after }) => [field, kind, after.unit]),
    [["B", "moved", 2]],
  );
});

test("remedies lists them, and applies one", async () => {
  assert.deepEqual(
    (await output(run("remedies", "C"))).map(({ action }) => action),
    ["allow-pieces", "split", "add-machine"],
  );
  const { fields } = await output(run("remedies", "C", "--apply", "split"));
  assert.deepEqual(
    fields.map(({ areaHa }) => areaHa),
    [2, 2, 7.5, 7.5],
  );
});

test("a field that a remedy lets be worked in pieces is planned, and one piece is moved", async () => {
  const problem = await output(run("remedies", "C", "--apply", "allow-pieces"));
  const plan = await output(
    runCli(["solve", "-", "--iterations", "3", "--seed", "1"], { input: JSON.stringify(problem) }),
  );
  assert.deepEqual(plan.unserved, []);
  const season = { cwd: tempFolder({ "problem.json": { ...problem, days: 2 }, "plan.json": plan }) };
  const move = ["move", "problem.json", "plan.json", "C", "combine", "--day", "2"];
  assert.match(
    (await runCli(move, season)).stderr,
    /move\.piece.*which stop at field C to move, from 1 to 2/,
  );

  const input = JSON.stringify(await output(runCli([...move, "--piece", "2"], season)));
  const changes = await output(runCli(["changes", "plan.json", "-"], { ...season, input }));
  const pieces = plan.routes.flatMap(({ stops }) => stops).filter(({ field }) => field === "C");
  assert.deepEqual(
    changes
      .filter(({ kind }) => kind === "moved")
      .map(({ field, after }) => [field, after.day, after.areaHa]),
    [["C", 2, pieces[1].areaHa]],
  );
});

test("rain moves the windows of unfinished work", async () => {
  const { days, daysOff, fields } = await output(run("rain", "--now", "7:30"));
  assert.deepEqual([days, daysOff, fields.map(({ latest }) => latest)], [2, [1], [720, 2160, 2160]]);
});

test("bad input ends with code 2 and names its cause", async () => {
  const refusals = [
    [run("move", "A", "combine", "--now", "7:30"), /move\.field.*cannot be moved/],
    [run("remedies", "C", "--apply", "unpin"), /Its remedies: allow-pieces, split, add-machine/],
    [run("tasks", "--now", "-5"), /now.*0 or more/],
  ];
  for (const [running, cause] of refusals) {
    const { code, stderr } = await running;
    assert.equal(code, 2);
    assert.match(stderr, cause);
  }
});
