import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { openSite } from "../support/browser.js";
import {
  chooseFromMenu,
  evaluation,
  loadProblem,
  pixelOf,
  pointer,
  settled,
  stateOf,
} from "../support/planner.js";
import { centerOf, smallFarm } from "./small-farm.js";

const button = (page, name) => page.getByRole("button", { name, exact: true });

async function openFiles(page, files) {
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    chooseFromMenu(page, "Open", /problem or plan/),
  ]);
  await chooser.setFiles(
    Object.entries(files).map(([name, text]) => ({
      name,
      mimeType: "application/json",
      buffer: Buffer.from(text),
    })),
  );
}

test("the page opens on a planned example, and a drag gives a new valid plan and a growing plot", async (t) => {
  const page = await openSite(t);
  await settled(page);
  const [problem, before] = [await stateOf(page, "problem"), await stateOf(page, "plan")];
  assert.deepEqual([problem.centers.length, problem.fields.length, before.unserved], [10, 120, []]);
  assert.equal(
    await page.getByRole("list", { name: "Routes" }).getByRole("listitem").count(),
    before.routes.length,
  );

  await page.evaluate(() =>
    document.querySelector("fieldroute-planner").store.set({ settings: { iterations: 1e6 } }),
  );
  const [hand, [x, y]] = [await pointer(page, "mouse"), await pixelOf(page, problem.fields[0].location)];
  await hand.down([x, y]);
  await hand.move([x + 30, y - 30]);
  await hand.up();
  await page.waitForFunction(() => !document.querySelector("fieldroute-planner").store.state.dragging);
  const plot = await page.locator("fieldroute-plot").elementHandle();
  await page.waitForFunction((plot) => !plot.store.state.stale && plot.data[0].length > 1, plot);
  const reached = await plot.evaluate(({ data }) => data[0].at(-1));
  await page.waitForFunction(([plot, reached]) => plot.data[0].at(-1) > reached, [plot, reached]);
  await button(page, "Stop").click();
  await settled(page);

  const [after, priced] = [await stateOf(page, "plan"), await evaluation(page)];
  assert.notEqual(after.cost.total, before.cost.total);
  assert.deepEqual([priced.violations, priced.unserved], [[], []]);
  assert.equal(
    await page.locator(".total").innerText(),
    priced.cost.total.toLocaleString("en", { minimumFractionDigits: 2, maximumFractionDigits: 2 }),
  );
  await button(page, "Run").waitFor();
});

test("fields and centers are added, edited and deleted, and a bad edit loses nothing", async (t) => {
  const page = await openSite(t);
  await loadProblem(page, smallFarm);
  const details = page.getByRole("region", { name: "Details" });
  await button(page, "Add field").click();
  await page.mouse.click(...(await pixelOf(page, [40, 12])));
  await button(details, "Edit").click();
  await page.getByLabel("Name", { exact: true }).fill("Long acre");
  await page.getByLabel("Latest arrival").fill("05:00");
  await button(page, "Apply").click();
  await page.getByRole("dialog").getByRole("alert").waitFor();
  assert.equal((await stateOf(page, "problem")).fields.at(-1).name, undefined);
  await page.getByLabel("Latest arrival").fill("09:30");
  await button(page, "Apply").click();
  await details.getByText("06:00–09:30").waitFor();
  await settled(page);
  assert.deepEqual((await stateOf(page, "problem")).fields.map(({ name, latest }) => [name, latest]).at(-1), [
    "Long acre",
    570,
  ]);
  assert.equal(centerOf(await stateOf(page, "plan"), "F7"), "East");

  await button(page, "Add center").click();
  await page.mouse.click(...(await pixelOf(page, [41, 10])));
  await details.getByRole("heading", { name: "C3" }).waitFor();
  await page.mouse.click(...(await pixelOf(page, [50, 20])));
  await button(details, "Delete").click();
  await settled(page);
  const { centers, machines } = await stateOf(page, "problem");
  assert.deepEqual(
    [centers.map(({ id }) => id), machines.map(({ center }) => center)],
    [
      ["West", "C3"],
      ["West", "C3"],
    ],
  );
  assert.equal(centerOf(await stateOf(page, "plan"), "F"), "C3");
});

test("a saved problem and plan open again as they were, and a bad file changes nothing", async (t) => {
  const page = await openSite(t);
  await loadProblem(page, smallFarm);
  const saved = {};
  for (const name of ["Problem as JSON", "Plan as JSON"]) {
    const [download] = await Promise.all([page.waitForEvent("download"), chooseFromMenu(page, "Save", name)]);
    saved[download.suggestedFilename()] = await readFile(await download.path(), "utf8");
  }
  assert.deepEqual(JSON.parse(saved["Two-valleys-problem.json"]), smallFarm);

  await chooseFromMenu(page, "Open", "New empty problem");
  await page.getByText("No fields yet.").waitFor();
  await openFiles(page, saved);
  await page.locator(".total").waitFor();
  await settled(page);
  assert.deepEqual((await stateOf(page, "plan")).routes, JSON.parse(saved["Two-valleys-plan.json"]).routes);

  await openFiles(page, { "bad.json": JSON.stringify(smallFarm).replace("areaHa", "areaHectares") });
  await page
    .getByRole("alert")
    .getByText(/fields\[0\]\.areaHectares/)
    .waitFor();
  await openFiles(page, { "cut.json": '{"centers": [' });
  await page.getByRole("alert").getByText(/JSON/).waitFor();
  await openFiles(page, { "latin.json": Buffer.from('{"name": "Müller"}', "latin1") });
  await page
    .getByRole("alert")
    .getByText(/latin\.json is not Unicode/)
    .waitFor();
  assert.deepEqual(await stateOf(page, "problem"), smallFarm);
});

test("examples, the generator, the solver's settings and the day filter", async (t) => {
  const page = await openSite(t);
  await loadProblem(page, smallFarm);
  await button(page, "Examples").click();
  await page.getByRole("button", { name: /Three-day harvest/ }).click();
  await page.getByLabel("Day shown").selectOption("2");
  await settled(page);
  const rows = await page.getByRole("list", { name: "Routes" }).getByRole("listitem").allInnerTexts();
  assert.equal(rows.length, (await stateOf(page, "plan")).routes.filter(({ day }) => day === 2).length);

  await button(page, "Examples").click();
  await page.getByRole("dialog").getByLabel("Centers").fill("2");
  await page.getByRole("dialog").getByLabel("Fields").fill("20001");
  await button(page, "Generate").click();
  await page
    .getByRole("dialog")
    .getByRole("alert")
    .getByText(/20,?000/)
    .waitFor();
  await page.getByRole("dialog").getByLabel("Fields").fill("17");
  await button(page, "Generate").click();
  await page.getByRole("dialog").waitFor({ state: "hidden" });
  await button(page, "Solver settings").click();
  await page.getByLabel("Algorithm").selectOption("hpso");
  await page.getByLabel("Seed").fill("77");
  await button(page, "Apply and run").click();
  await page.getByRole("dialog").waitFor({ state: "hidden" });
  await settled(page);
  const { search, routes } = await stateOf(page, "plan");
  assert.deepEqual(
    [search.algorithm, search.seed, routes.flatMap(({ stops }) => stops).length],
    ["hpso", 77, 17],
  );

  await page.getByRole("list", { name: "Routes" }).getByRole("button").first().click();
  await page.getByRole("list", { name: "Stops" }).getByRole("button").first().click();
  assert.deepEqual(await stateOf(page, "selection"), { kind: "field", id: routes[0].stops[0].field });
});

test("of quick edits none is lost, and no plan is shown for a problem that has gone", async (t) => {
  const page = await openSite(t);
  await loadProblem(page, { centers: 3, fields: 40, seed: 1 }, { seconds: 0.3 });
  const shown = await page.evaluate(async () => {
    const element = document.querySelector("fieldroute-planner");
    const shown = [];
    element.addEventListener("plan", ({ detail }) => {
      shown.push([
        detail.routes.flatMap(({ stops }) => stops).length + detail.unserved.length,
        element.problem.fields.length,
      ]);
    });
    for (let wait = 0; wait < 20; wait++) {
      element.store.edit((problem) => ({ ...problem, fields: problem.fields.slice(1) }));
      if (wait % 2) await new Promise((resolve) => setTimeout(resolve, wait));
    }
    await element.store.settled();
    return shown;
  });
  assert.deepEqual(shown.at(-1), [20, 20]);
  assert.deepEqual(
    shown.filter(([planned, fields]) => planned !== fields),
    [],
  );
});

test("a plan set by hand is shown with its broken limits, and can be undone", async (t) => {
  const page = await openSite(t);
  await loadProblem(page, {
    ...smallFarm,
    fields: smallFarm.fields.map((field) => ({ ...field, areaHa: 3 })),
  });
  const before = await stateOf(page, "plan");
  const stops = smallFarm.fields.map(({ id }) => ({ field: id }));
  await openFiles(page, { "plan.json": JSON.stringify({ routes: [{ machine: "west-combine", stops }] }) });
  await page.getByRole("alert").getByText(/18 ha/).waitFor();
  assert.equal(await stateOf(page, "solving"), false);
  await button(page, "Undo").click();
  await settled(page);
  assert.deepEqual([await stateOf(page, "plan"), await stateOf(page, "violations")], [before, []]);
});

test("menus and the route list work by keyboard, and give the focus back", async (t) => {
  const page = await openSite(t);
  await loadProblem(page, smallFarm);
  const focused = (locator) => locator.and(page.locator(":focus")).waitFor();
  await button(page, "More").press("ArrowUp");
  await focused(page.getByRole("menuitem", { name: "Dark theme" }));
  await page.keyboard.press("Enter");
  await focused(button(page, "More"));
  assert.equal(await stateOf(page, "theme"), "dark");

  const row = page.getByRole("list", { name: "Routes" }).getByRole("button").last();
  await row.press("Enter");
  await focused(page.getByRole("region", { name: "Details" }));
  await page.keyboard.press("Escape");
  await focused(row);
});

test("a problem can be dropped or pasted on the page", async (t) => {
  const page = await openSite(t);
  await loadProblem(page, smallFarm);
  for (const name of ["drop", "paste"]) {
    await page.evaluate(
      ([type, text]) => {
        const data = new DataTransfer();
        if (type === "paste") data.setData("text/plain", text);
        else data.items.add(new File([text], "farm.json"));
        const options = { bubbles: true, cancelable: true, dataTransfer: data, clipboardData: data };
        if (type === "paste") document.body.dispatchEvent(new ClipboardEvent(type, options));
        else document.querySelector("fieldroute-planner").dispatchEvent(new DragEvent(type, options));
      },
      [name, JSON.stringify({ ...smallFarm, name })],
    );
    await page.locator(".brand + .name", { hasText: name }).waitFor();
  }
});
