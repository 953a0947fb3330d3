import assert from "node:assert/strict";
import { test } from "node:test";
import { encode } from "../../js/api/links/codec.ts";
import { FORM, ORDER } from "../../js/api/links/order.ts";
import { REPORT } from "../../js/api/links/report.ts";
import { SHEET } from "../../js/api/links/sheet.ts";
import { saved } from "../links/fixtures.js";
import { farmOnTheMap } from "../roads/farm.js";
import { openSite, PHONE } from "../support/browser.js";
import { chooseFromMenu, loadProblem, pixelOf, settled, stateOf } from "../support/planner.js";
import { button, editing, openPanel } from "./desk.js";
import { inspect, marked } from "./inspect.js";
import { setClock, week } from "./live-day.js";

const TEXTS = [
  "id",
  "name",
  "title",
  "center",
  "machine",
  "contact",
  "phone",
  "operation",
  "operations",
  "field",
];

/** A copy in which everything that users write holds HTML. */
function withMarkup(value, key) {
  if (typeof value === "string") return TEXTS.includes(key) ? marked(value) : value;
  if (Array.isArray(value)) return value.map((each) => withMarkup(each, key));
  if (typeof value !== "object") return value;
  return Object.fromEntries(Object.entries(value).map(([inner, each]) => [inner, withMarkup(each, inner)]));
}

/** It has a late field, an unserved one, and a name with nowhere to break. */
function awkwardProblem() {
  const problem = farmOnTheMap(6);
  Object.assign(problem.fields[0], { name: "Meadow".repeat(10), earliest: 0, latest: 300 });
  problem.fields[1].areaHa = 40;
  return withMarkup({ ...problem, currency: "<tt>" });
}

const select = (page, selection) =>
  page.evaluate(
    (selection) => document.querySelector("fieldroute-planner").store.set({ selection }),
    selection,
  );

async function runComparison(panel) {
  await panel.getByText("Budget and swarm").click();
  await panel.getByLabel("Iterations").fill("3");
  await panel.getByRole("spinbutton", { name: "Runs", exact: true }).fill("2");
  await button(panel, "Run on this problem").click();
  await panel.getByText(/(\d+) of \1 runs/).waitFor();
}

/** Calls `look(name, scope)` on every panel, menu, card and dialog. A new panel or menu is found by itself. */
async function tourPlanner(page, look) {
  const dialog = page.getByRole("dialog");
  const lookAtDialog = async (name, ready = dialog) => {
    await ready.waitFor();
    await look(name, dialog);
    await page.keyboard.press("Escape");
    await dialog.waitFor({ state: "hidden" });
  };
  await page.mouse.move(...(await pixelOf(page, awkwardProblem().fields[0].location)));
  await page.getByRole("tooltip").waitFor();
  await look("first screen");

  const inPanel = { Today: ["Breakdown", "Rained off"] };
  for (const tab of (await page.getByRole("navigation").getByRole("button").all()).reverse()) {
    const name = (await tab.innerText()).trim();
    const panel = page.getByRole("region", { name, exact: true }).first();
    await tab.click();
    await panel.locator(".body > *").first().waitFor();
    if (name === "Compare") await runComparison(panel);
    await settled(page);
    await look(`panel ${name}`, panel);
    for (const action of inPanel[name] ?? []) {
      await button(panel, action).click();
      await lookAtDialog(action);
    }
  }

  for (const menu of await page.locator("[aria-haspopup=menu]").all()) {
    await menu.click();
    await look(`menu ${await menu.getAttribute("aria-label")}`, page.getByRole("menu"));
    await page.keyboard.press("Escape");
  }
  for (const [menu, item] of [
    ["Open", "Examples"],
    ["More", "Solver settings"],
    ["Share", "Order form"],
    ["Share", "Job sheets"],
  ]) {
    await chooseFromMenu(page, menu, item);
    await lookAtDialog(item);
  }

  await chooseFromMenu(page, "Open", "Import");
  const chooser = page.waitForEvent("filechooser");
  await button(dialog, "Choose files").first().waitFor();
  await look("import", dialog);
  await button(dialog, "Choose files").first().click();
  const rows = ["id;lon;lat;area ha;", "A;116.4;36.1;2;", "B;116.5;36.2;", "C;116.5;36.3;3;"].map(
    (row) => `${row}<tt>`,
  );
  await (await chooser).setFiles({
    name: "<tt>.csv",
    mimeType: "text/csv",
    buffer: Buffer.from(rows.join("\n")),
  });
  await lookAtDialog("import preview", dialog.getByLabel("Read “<tt>” as"));

  const details = page.getByRole("region", { name: "Details" });
  const [{ machine, unit, day }] = (await stateOf(page, "plan")).routes;
  for (const [selection, ...actions] of [
    [{ kind: "field", id: marked("F1") }, "Edit", "Move stop"],
    [{ kind: "field", id: marked("F2") }, "Remedies"],
    [{ kind: "center", id: marked("west") }, "Edit"],
    [{ kind: "route", machine, unit, day }],
  ]) {
    await select(page, selection);
    await look(`details of a ${selection.kind}`, details);
    for (const action of actions) {
      await button(details, action).click();
      await lookAtDialog(`${action} of a ${selection.kind}`);
    }
  }
  await select(page, undefined);

  await page.evaluate((hash) => location.assign(hash), await encode(ORDER, withMarkup(saved.order.data)));
  await lookAtDialog("an order", dialog.getByText(marked("+00 555 0100")));
  await page.getByText("is not accepted yet").waitFor();
  await look("a notice");
}

async function tourPages(t, options, look) {
  const order = await openSite(t, {
    ...options,
    path: `order.html${await encode(FORM, withMarkup(saved.form.data))}`,
  });
  await order.getByText(marked("Sample cooperative")).waitFor();
  await look(order, "order form");
  for (const [label, text] of Object.entries({
    "Your name": marked("A"),
    Phone: "1",
    "Latitude, longitude": "36, 116",
    Area: "2",
  })) {
    await order.getByLabel(label, { exact: true }).fill(text);
  }
  await button(order, "Make the order link").click();
  await button(order, "Copy link").waitFor();
  await look(order, "order link");

  const sheet = await openSite(t, {
    ...options,
    path: `sheet.html${await encode(SHEET, withMarkup({ ...saved.sheet.data, unit: { machine: "M", unit: 1 } }))}`,
  });
  await sheet.getByLabel(marked("Tick off Mill meadow")).check();
  await look(sheet, "job sheet");
}

/** The second morning of a live week, with a machine out and a driver's report for another plan. */
async function tourLiveDay(t, options, look) {
  const page = await openSite(t, { ...options, timezoneId: "UTC" });
  await setClock(page, 0, "18:00");
  await loadProblem(page, withMarkup(week));
  await setClock(page, 2, "10:00");
  const today = await openPanel(page, "Today");
  const dialog = page.getByRole("dialog");
  for (const name of ["Running late", "Finished early", "Part done", /^Correct the work/, "Broken down"]) {
    await page.keyboard.press("Escape");
    await today.getByRole("button", { name }).first().click();
    await look(page, `${name}`, dialog);
  }
  await editing(page, () => button(dialog, "Out for today").click());
  await today.locator("#changes h4").first().waitFor();
  await look(page, "Today, live", today);
  await page.evaluate((hash) => location.assign(hash), await encode(REPORT, withMarkup(saved.report.data)));
  await button(dialog, "Record it").waitFor();
  await look(page, "a report", dialog);
}

for (const [setting, options] of [
  ["light, on a phone", { ...PHONE, colorScheme: "light" }],
  ["dark, on a desktop", { colorScheme: "dark" }],
]) {
  test(`every view is accessible, fits, and shows names as text: ${setting}`, async (t) => {
    const faults = [];
    const look = async (page, name, scope) =>
      faults.push(...(await inspect(page, scope)).map((fault) => `${name}: ${fault}`));
    const page = await openSite(t, options);
    await loadProblem(page, awkwardProblem());
    await page.getByText(marked("Sample cooperative")).first().waitFor({ state: "attached" });
    await tourPlanner(page, (name, scope) => look(page, name, scope));
    await tourPages(t, options, look);
    await tourLiveDay(t, options, look);
    assert.ok(faults.length === 0, `\n${faults.join("\n")}`);
  });
}

test("the inspection finds each kind of fault, also inside a shadow root", async (t) => {
  const page = await openSite(t, { ...PHONE, path: "order.html" });
  await page.locator("main").evaluate((main, name) => {
    main.insertAdjacentHTML("beforeend", `${name}<p style="width: 500px; color: #eee">Faint and wide</p>`);
  }, marked("Name"));
  const faults = (await inspect(page)).join("\n");
  for (const fault of [/markup in/, /outside the window/, /serious color-contrast/])
    assert.match(faults, fault);
});
