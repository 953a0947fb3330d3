import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { dist } from "../../scripts/folders.js";
import { runCli, runProgram, tempFolder } from "../support/cli.js";

const fixture = (name) => fileURLToPath(new URL(`../fixtures/files/${name}`, import.meta.url));

async function json(args, options) {
  const { code, stdout, stderr } = await runCli(args, options);
  assert.equal(code, 0, stderr);
  return JSON.parse(stdout);
}

test("import prints the same fields for every way to save them", async () => {
  const expected = JSON.parse(readFileSync(fixture("expected.json"), "utf8"));
  for (const name of ["chinese-gbk-mu.csv", "time-cells.xlsx", "orders.xls", "orders.ods"]) {
    assert.deepEqual(await json(["import", "fields", fixture(name)]), expected, name);
  }
});

test("a shapefile is reprojected, and what it leaves out goes to standard error", async () => {
  const { stdout, stderr } = await runCli(["import", "fields", fixture("parcels.zip")]);
  const [first] = JSON.parse(stdout).fields;
  assert.ok(Math.abs(first.areaHa - 3) < 0.001 && Math.abs(first.location[0] - 5.61) < 0.01);
  assert.match(stderr, /Percelen\.shp, row 4: Left out: it has no boundary/);
});

test("stations are a list of their own, which machines name", async () => {
  const cwd = tempFolder({
    "yards.csv": "id,lon,lat\nC,11,50\n",
    "wells.csv": "name,lon,lat\nWell,11.1,50\n",
    "fleet.csv": "id,km/h,ha/h,Tank (l),Refill at\nM,30,8,1000,well\n",
  });
  const stations = [{ id: "Well", name: "Well", location: [11.1, 50] }];
  assert.deepEqual((await json(["import", "stations", "wells.csv"], { cwd })).stations, stations);
  const lists = "--machines fleet.csv --stations wells.csv --centers yards.csv".split(" ");
  const problem = await json(["import", "problem", ...lists], { cwd });
  assert.deepEqual([problem.stations, problem.machines[0].refillAt], [stations, ["Well"]]);
});

test("an unclear file ends with code 2 and names the flag that settles it", async () => {
  const input = "Nr;lon;lat;面积\n1;30,4;112,3;24\n";
  const unit = await runCli(["import", "fields", "-"], { input });
  assert.deepEqual([unit.code, unit.stdout], [2, ""]);
  assert.match(unit.stderr, /row 2, column "面积": .*\[--unit KEY=UNIT\]/);
  const swapped = await runCli(["import", "fields", "-", "--area-unit", "mu"], { input });
  assert.match(swapped.stderr, /row 2, column "lat": .*swapped.*\[--swap\]/);
  const flags =
    "--unit area=mu --swap --window 6:00-18:00 --work-rate 2 --fill operation=sow --fill contact=Office";
  assert.deepEqual((await json(["import", "fields", "-", ...flags.split(" ")], { input })).fields, [
    {
      id: "1",
      location: [112.3, 30.4],
      areaHa: 1.6,
      durationMin: 48,
      earliest: 360,
      latest: 1080,
      operation: "sow",
      contact: "Office",
    },
  ]);
});

test("solve takes three files, a workbook, or fields and a starter fleet", async () => {
  const cwd = tempFolder({
    "yards.csv": "name,lon,lat\nYard,112.35,30.43\n",
    "fleet.csv": "No,Speed (km/h)\nK1,40\n",
  });
  const fields = ["--fields", fixture("clean.csv")];
  const cases = [
    [[...fields, "--centers", "yards.csv", "--machines", "fleet.csv"], "Yard", 5],
    [[fixture("farm.xlsx")], "C2", 2],
    [[...fields, "--starter-center", "112.3,30.4"], "C1", 5],
  ];
  for (const [args, center, count] of cases) {
    const { routes } = await json(["solve", ...args, "--iterations", "2", "--workers", "1"], { cwd });
    assert.deepEqual([routes[0].center, routes.flatMap(({ stops }) => stops).length], [center, count]);
  }
});

test("an exported problem imports back equal, and its plan exports", async () => {
  const problem = await json(["import", "problem", fixture("parcels.kmz"), "--starter"]);
  const cwd = tempFolder({
    "problem.json": problem,
    "plan.json": { routes: [{ machine: "M1", stops: [{ field: "008" }] }] },
  });
  await runCli(["export", "problem", "problem.json", "--output", "problem.xlsx"], { cwd });
  assert.deepEqual(await json(["import", "problem", join(cwd, "problem.xlsx")]), problem);
  const { stdout } = await runCli(["export", "gpx", "problem.json", "plan.json"], { cwd });
  assert.match(stdout, /<rtept lat="52\.\d+" lon="5\.\d+"><name>1\. Bocht</);
});

test("a GeoPackage is planned for a terminal, and its tasks import back", async () => {
  const problem = await json(["import", "problem", fixture("parcels.gpkg"), "--starter"]);
  const cwd = tempFolder({
    "problem.json": problem,
    "plan.json": { routes: [{ machine: "M1", stops: [{ field: "007" }] }] },
  });
  await runCli(["export", "isoxml", "problem.json", "plan.json", "--output", "tasks.zip"], { cwd });
  assert.deepEqual((await json(["import", "fields", join(cwd, "tasks.zip")])).fields, [problem.fields[0]]);
});

test("task data is read with the external files beside it", async () => {
  const cwd = tempFolder({
    "TASKDATA.XML": '<ISO11783_TaskData><XFR B="1" A="PFD00001"/></ISO11783_TaskData>',
    "pfd00001.xml": `${readFileSync(fixture("TASKDATA.XML"))}`.replaceAll("ISO11783_TaskData", "XFC"),
  });
  assert.equal((await json(["import", "fields", "TASKDATA.XML"], { cwd })).fields.length, 3);
});

test("the documented snippet runs", async () => {
  const [, snippet] = readFileSync(new URL("../../docs/files.md", import.meta.url), "utf8").match(
    /```js\n(.*?)```/s,
  );
  const code = `${snippet}console.log(problem.fields[0].areaHa, errors.length, String.fromCharCode(...workbook.slice(0, 2)))`;
  const { stdout, stderr } = await runProgram(process.execPath, ["--input-type=module", "-e", code], {
    cwd: join(dist, ".."),
  });
  assert.equal(stdout, "1.6 0 PK\n", stderr);
});
