import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { saved } from "../links/fixtures.js";
import { runCli, tempFolder } from "../support/cli.js";

const released = saved.report.fragment;

function farm() {
  const field = (id, x, contact) => ({ id, location: [x, 0], areaHa: 4, durationMin: 60, contact });
  const cwd = tempFolder({
    "problem.json": {
      firstDay: "2026-06-01",
      centers: [{ id: "yard", location: [0, 0] }],
      machines: [{ id: "combine", center: "yard", speedKmh: 60 }],
      fields: [field("A", 10, "=Hill farm"), field("B", 20, "Brook farm")],
    },
    "plan.json": {
      routes: [{ machine: "combine", departure: "06:00", stops: [{ field: "A" }, { field: "B" }] }],
    },
  });
  const run = (command, ...rest) =>
    runCli([...command.split(" "), "problem.json", "plan.json", ...rest], { cwd });
  return { cwd, run, read: (name) => JSON.parse(readFileSync(join(cwd, name), "utf8")) };
}

test("a delay and a new id are saved to both files, and the next plan keeps them", async () => {
  const { cwd, run, read } = farm();
  await run("record", "late", "--machine", "combine", "--minutes", "90", "--now", "7:30", "--save");
  await run("rename", "machines", "combine", "red", "--save");
  assert.deepEqual(read("problem.json").fields[1].worked, [
    { machine: "red", unit: 1, start: 440, end: 590, areaHa: 4 },
  ]);
  const solve = ["solve", "problem.json", "--start", "plan.json", "--now", "7:30", "--iterations", "1"];
  const [route] = JSON.parse((await runCli(solve, { cwd })).stdout).routes;
  assert.deepEqual(
    route.stops.map(({ end }) => end),
    [430, 590],
  );
});

test("a version 1 report link is recorded, and the work report has it by farmer", async () => {
  const { run } = farm();
  for (let times = 0; times < 2; times++) {
    const { code, stderr } = await run(
      "record",
      `https://example.org/${released}`,
      "--now",
      "7:30",
      "--save",
    );
    assert.equal(code, 0, stderr);
  }
  assert.deepEqual((await run("export work-csv", "--now", "9:00")).stdout.trim().split("\r\n"), [
    "Farmer,Phone,Field,Name,Day,Date,Machine,Unit,Center,Operation,Start,End,Area (ha),Work hours,Source",
    "'=Hill farm,,A,,1,2026-06-01,combine,1,yard,,06:15,07:00,4,0.75,Recorded",
    "Brook farm,,B,,1,2026-06-01,combine,1,yard,,07:20,08:20,4,1,Assumed",
  ]);
});

test("a bad event is refused by name, and no file is changed", async () => {
  const { run, read } = farm();
  const refusals = [
    [["hail", "--now", "7:00"], /event\.action/],
    [["late", "--machine", "combine", "--minutes", "5"], /now: The time is not known/],
    [["part-done", "--field", "A", "--area", "9", "--now", "7:00"], /only 4 ha of field A/],
    [[released.slice(0, -9), "--now", "7:00"], /damaged or incomplete/],
  ];
  for (const [args, cause] of refusals) {
    const { code, stderr } = await run("record", ...args, "--save");
    assert.equal(code, 2);
    assert.match(stderr, cause);
  }
  assert.equal(read("plan.json").routes[0].departure, "06:00");
});
