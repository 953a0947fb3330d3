import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { openSite } from "../support/browser.js";
import { chooseFromMenu, dropFile, loadProblem, settled, stateOf } from "../support/planner.js";

const fixture = (name) => readFileSync(new URL(`../fixtures/files/${name}`, import.meta.url));

/** The problem and its plan, once the search has ended. */
async function outcome(page) {
  await settled(page);
  return { problem: await stateOf(page, "problem"), plan: await stateOf(page, "plan") };
}

async function open(t, options) {
  const page = await openSite(t, options);
  await loadProblem(page, { centers: 2, fields: 6, seed: 1 });
  return page;
}

const drop = (page, name, content = fixture(name)) => dropFile(page, name, content);

async function accept(page) {
  await page.getByRole("button", { name: "Import and plan" }).click();
  await page.getByRole("dialog").waitFor({ state: "hidden" });
  return outcome(page);
}

async function save(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), chooseFromMenu(page, "Save", name)]);
  return readFileSync(await download.path());
}

test("a dropped spreadsheet of fields alone becomes a plan, which can be saved in every format", async (t) => {
  const requests = [];
  const page = await open(t, {
    before: (page) => page.on("request", (request) => requests.push(request.url())),
  });
  const isLoaded = () => requests.some((url) => /files[^/]*\.wasm/.test(url));
  assert.equal(isLoaded(), false);
  await drop(page, "chinese-gbk-mu.csv");
  assert.equal(await page.getByLabel("Read “作业面积（亩）” as").inputValue(), "area");
  assert.equal(await page.getByLabel("Unit of “作业面积（亩）”").inputValue(), "mu");
  assert.equal(isLoaded(), true);
  await page.getByRole("img", { name: "The fields and their center" }).click({ position: { x: 5, y: 5 } });
  const { problem, plan } = await accept(page);
  assert.deepEqual(problem.fields, JSON.parse(fixture("expected.json")).fields);
  assert.ok(problem.fields.every(({ location }) => location[0] > problem.centers[0].location[0]));
  assert.deepEqual([problem.areaUnit, plan.unserved], ["mu", []]);

  assert.match(`${await save(page, "Schedule as CSV")}`, /^\ufeffDay,Machine,.*,007,/s);
  assert.equal(`${await save(page, "Schedule for Excel")}`.slice(0, 2), "PK");
  assert.equal(`${await save(page, "Map as PNG")}`.slice(1, 4), "PNG");
  assert.equal(
    JSON.parse(await save(page, "Routes and cells as GeoJSON")).features[0].properties.kind,
    "cell",
  );
  assert.equal(`${await save(page, "All routes as GPX")}`.match(/<wpt /g).length, 5);
  await drop(page, "again.xlsx", await save(page, "Problem for Excel"));
  assert.deepEqual((await accept(page)).problem, problem);
});

test("a column of a season is assigned by hand, and the starter says what it allows", async (t) => {
  const page = await open(t);
  await drop(page, "wheat.csv", "id,lon,lat,Area (mu),Verlust\nA,114.4,33,1500,2\n");
  await page.getByText("such as A, may be worked in pieces").waitFor();
  await page.getByLabel("Read “Verlust” as").selectOption({ label: "Daily crop loss" });
  assert.equal(await page.getByLabel("Unit of “Verlust”").inputValue(), "per mu");
  const { problem } = await accept(page);
  assert.deepEqual([problem.fields[0].delayPerHaDay, problem.fields[0].minPieceHa], [30, 3]);
});

test("a sheet gives following operations, once the unit of their lag is chosen", async (t) => {
  const page = await open(t);
  await drop(page, "hay.csv", "id,lon,lat,ha,Operation,Then,Lag,Danach\nA,11.5,50,4,mow,rake,24,bale\n");
  await page.getByRole("alert").getByText("The unit of “24” is not clear").waitFor();
  await page.getByLabel("Unit of “Lag”").selectOption("h");
  await page.getByLabel("Read “Danach” as").selectOption({ label: "Then 2" });
  await page.getByText("Following orders were added: 2").waitFor();
  const { problem, plan } = await accept(page);
  assert.deepEqual(
    problem.fields.map(({ id, after }) => [id, after]),
    [
      ["A", undefined],
      ["A-rake", { field: "A", minLagMin: 1440 }],
      ["A-bale", { field: "A-rake" }],
    ],
  );
  assert.deepEqual(plan.unserved, []);
});

test("a list of places is read as stations, and a fleet that refills there shows in the schedule", async (t) => {
  const page = await open(t);
  await drop(page, "orders.csv", "id,lon,lat,ha,Load (l)\nA,11.5,50,4,800\nB,11.52,50,4,800\n");
  await accept(page);
  await drop(page, "places.csv", "id,name,lon,lat\nW,Well,11.51,50.01\n");
  await page.getByLabel("What places.csv holds").selectOption({ label: "Stations" });
  await page.getByText("1 center · 1 station").waitFor();
  await accept(page);
  await drop(page, "fleet.csv", "id,km/h,ha/h,Tank (l),Refill time (min),Refill at\nM,30,8,1000,15,Well\n");
  const { problem } = await accept(page);
  assert.deepEqual([problem.stations.length, problem.machines[0].refillAt], [1, ["W"]]);
  assert.match(`${await save(page, "Schedule as CSV")}`, /,Well,\d\d:\d\d,\d\d:\d\d,800,/);
  await drop(page, "again.xlsx", await save(page, "Problem for Excel"));
  assert.deepEqual((await accept(page)).problem, problem);
});

test("the preview asks what it cannot know, and changes nothing until then", async (t) => {
  const page = await open(t);
  const { problem: before } = await outcome(page);
  const ready = page.getByRole("button", { name: "Import and plan" });
  await drop(page, "broken.zip", fixture("parcels.zip").subarray(0, 500));
  await page.getByRole("alert").getByText("damaged or incomplete").waitFor();
  assert.equal(await ready.isDisabled(), true);
  await page.keyboard.press("Escape");
  assert.deepEqual((await outcome(page)).problem, before);

  await page.getByRole("button", { name: "Import", exact: true }).click();
  await page.getByLabel("Or paste cells").evaluate((box) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData(
      "text/plain",
      "Wer <b>?</b>\tlon\tlat\t面积\n<img src=x>\t30.4\t112.3\t24\nB\t30.5\t112.4\tmany\n",
    );
    box.dispatchEvent(
      new ClipboardEvent("paste", { clipboardData, bubbles: true, composed: true, cancelable: true }),
    );
  });
  await page.getByLabel("Read “Wer <b>?</b>” as").selectOption("contact");
  await page.getByLabel("Unit of “面积”").selectOption("mu");
  await page.getByRole("alert").getByText("Row 2, column “lat”").waitFor();
  await page.getByLabel("Swap the coordinates").first().click();
  await page.getByLabel("Leave out this row").click();
  await page.getByText("1 row is left out").waitFor();
  await page.getByText("Fill in what is missing").click();
  await page.getByLabel("Earliest", { exact: true }).fill("7:30");
  const { problem } = await accept(page);
  assert.deepEqual(problem.fields, [
    { id: "F1", location: [112.3, 30.4], areaHa: 1.6, earliest: 450, contact: "<img src=x>" },
  ]);
});
