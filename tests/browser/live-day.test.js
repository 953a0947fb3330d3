import assert from "node:assert/strict";
import { test } from "node:test";
import { chooseFromMenu, dropFile, evaluation, pixelOf, settled, stateOf } from "../support/planner.js";
import { button, editing, enter, fieldOf, openPanel, routeOf, saved } from "./desk.js";
import { openWeek, setClock, stopsOf } from "./live-day.js";

const planOf = async (page) => {
  const plan = await evaluation(page);
  assert.deepEqual(plan.violations, []);
  return plan;
};

/** Two taps: what the driver calls about, and the answer. */
async function call(page, machine, what, answer) {
  await button(page.getByRole("group", { name: machine, exact: true }), what).click();
  await editing(page, () => button(page.getByRole("dialog"), answer).click());
  return planOf(page);
}

async function todayAt(t, time) {
  const page = await openWeek(t);
  const planned = await planOf(page);
  assert.equal(stopsOf(planned, "red", 1)[0], "Long 540-780");
  await setClock(page, 1, time);
  return { page, planned, today: await openPanel(page, "Today") };
}

const fieldsOf = (plan, machine) => stopsOf(plan, machine, 1).map((stop) => stop.split(" ")[0]);

test("a breakdown two hours into the first field only puts the day back", async (t) => {
  const { page, planned, today } = await todayAt(t, "11:00");
  const plan = await call(page, "red", "Broken down", "Goes on in 2 h");
  assert.equal(stopsOf(plan, "red", 1)[0], "Long 540-900");
  assert.deepEqual(fieldsOf(plan, "red"), fieldsOf(planned, "red"));
  assert.deepEqual(stopsOf(plan, "blue", 1), stopsOf(planned, "blue", 1));
  assert.equal(await today.locator("section").first().getAttribute("id"), "changes");
  await today.locator("#changes h4").waitFor();
  assert.deepEqual(await today.locator("#changes h4").allInnerTexts(), ["red"]);

  const towed = await call(page, "blue", "Broken down", "Out for today");
  assert.deepEqual(stopsOf(towed, "blue", 1), ["Wide:8 540-660"]);
  assert.match(stopsOf(towed, "blue", 2).join(), /Wide:8 /);
});

test("rain halfway through a field keeps its hectares, and the driver comes home after it", async (t) => {
  const { page, today } = await todayAt(t, "11:00");
  await button(today, "Rained off").click();
  await editing(page, () => button(page, "Re-plan").click());
  const plan = await planOf(page);
  assert.deepEqual(stopsOf(plan, "red", 1), ["Long:8 540-660"]);
  assert.equal(routeOf(plan, "Long").return, 690);
  assert.match(stopsOf(plan, "red", 2).join(), /Long:8 /);
  assert.equal((await fieldOf(page, "Long")).worked[0].areaHa, 8);
});

test("ninety minutes behind, finished early and part done each take two taps", async (t) => {
  const { page, planned } = await todayAt(t, "11:00");
  const late = await call(page, "red", "Running late", "+1 h 30 min");
  assert.equal(stopsOf(late, "red", 1)[0], "Long 540-870");
  assert.deepEqual(fieldsOf(late, "red"), fieldsOf(planned, "red"));

  await setClock(page, 1, "12:00");
  const early = await call(page, "red", "Finished early", "Finished by 12:00");
  assert.equal(stopsOf(early, "red", 1)[0], "Long 540-720");
  const part = await call(page, "blue", "Part done", "50% · 8 ha");
  assert.deepEqual(stopsOf(part, "blue", 1).slice(0, 2), ["Wide:8 540-720", "Wide:8 720-840"]);
});

test("an urgent order opens a form, and is planned after the time on the clock", async (t) => {
  const { page, planned, today } = await todayAt(t, "16:00");
  await button(today, "New order").click();
  await page.mouse.click(...(await pixelOf(page, [395, 3])));
  const form = page.getByRole("dialog");
  await form.getByLabel("Id", { exact: true }).fill("Urgent");
  await form.getByLabel("Area (ha)").fill("1");
  await form.getByLabel("Latest arrival", { exact: true }).fill("18:00");
  assert.equal((await stateOf(page, "problem")).fields.length, 6);
  await editing(page, () => button(form, "Add and re-plan").click());
  const plan = await planOf(page);
  const stop = routeOf(plan, "Urgent").stops.at(-1);
  assert.deepEqual([stop.field, stop.refill.station, stop.refill.end], ["Urgent", "East", 960]);
  assert.deepEqual(stopsOf(plan, "blue", 1).slice(0, -1), stopsOf(planned, "blue", 1));
  await chooseFromMenu(page, "Share", "Job sheets");
  await page.getByRole("dialog").getByLabel("Machine").selectOption({ index: 1 });
  await page.getByText("At East, then out again").waitFor();
});

test("before the first day nothing is live", async (t) => {
  const page = await openWeek(t);
  const today = await openPanel(page, "Today");
  await today.getByText("The plan starts on Mon 14 Jul. Nothing is live until then.").waitFor();
  await button(today, "Done 0").waitFor();
  assert.equal(await today.getByLabel("Time now").count(), 0);
  await button(today, "Breakdown").click();
  await page.getByLabel("Back in service at (if known)", { exact: true }).fill("10:00");
  await editing(page, () => button(page, "Re-plan").click());
  assert.equal(await stateOf(page, "now"), undefined);
  assert.equal(routeOf(await planOf(page), "Long").departure, 600);
});

test("a new id changes nothing, and a machine that has worked cannot be deleted", async (t) => {
  const { page, planned } = await todayAt(t, "14:00");
  const machines = await openPanel(page, "Machines");
  await button(machines, "red").click();
  await editing(page, () => enter(machines.getByRole("textbox", { name: /^Id/ }), "green"));
  assert.deepEqual(stopsOf(await planOf(page), "green", 1), stopsOf(planned, "red", 1));
  await page.getByText("Every field keeps its machine and its time.").waitFor();
  await button(machines, "Delete green").click();
  await page
    .getByRole("alert")
    .getByText(/green has done work/)
    .waitFor();
});

test("a double click deletes nothing, and a deletion offers Undo", async (t) => {
  const { page, today } = await todayAt(t, "06:00");
  await button(today, "Pond").click();
  await button(page, "Delete").dispatchEvent("click", { detail: 2 });
  await settled(page);
  assert.ok(await fieldOf(page, "Pond"));
  await editing(page, () => button(page, "Delete").click());
  const notice = page.getByRole("status").filter({ hasText: "“Pond” is deleted." });
  await editing(page, () => button(notice, "Undo this").click());
  assert.ok(await fieldOf(page, "Pond"));
  assert.equal(await notice.count(), 0);
});

test("the next morning asks about yesterday, and the season rolls on past its last day", async (t) => {
  const page = await openWeek(t);
  await saved(page);
  await setClock(page, 2, "06:00");
  await page.reload();
  await settled(page);
  await chooseFromMenu(page, "Share", "Job sheets");
  await page.getByRole("heading", { name: /blue · Tue 15 Jul/ }).waitFor();
  await button(page, "Check under Today").click();
  const earlier = page.locator("#earlier");
  await button(earlier, "Correct the work on Mill").click();
  await editing(page, () => button(page, "25% · 2 ha").click());
  await button(earlier, "Correct the work on Pond").click();
  await editing(page, () => button(page, "Not done").click());
  await editing(page, () => button(earlier, "All done as planned").click());
  await earlier.waitFor({ state: "detached" });
  const second = stopsOf(await planOf(page), "red", 2).map((stop) => stop.split(" ")[0]);
  assert.deepEqual(second.sort(), ["Mill:6", "Pond"]);

  await setClock(page, 4, "07:00");
  await button(earlier, "Correct the work on Far").click();
  await editing(page, () => button(page, "Not done").click());
  assert.equal((await planOf(page)).unserved[0].field, "Far");
  await editing(page, () => button(page, "Go on with today").click());
  assert.equal(routeOf(await planOf(page), "Far").day, 4);
});

test("a driver ticks off a stop, and the report's link records it once", async (t) => {
  const { page } = await todayAt(t, "06:00");
  await saved(page);
  await chooseFromMenu(page, "Share", "Job sheets");
  await button(page, "Link for the driver").click();
  const sheet = await page.getByLabel("Link", { exact: true }).inputValue();
  await page.keyboard.press("Escape");

  await setClock(page, 1, "13:20");
  const phone = await page.context().newPage();
  await phone.goto(sheet);
  await phone.getByLabel("Tick off Long").check();
  assert.equal(await phone.getByLabel("Ended").inputValue(), "13:20");
  await enter(phone.getByLabel("Area done"), "17");
  await button(phone, "Report 1 stop").click();
  await phone.getByRole("alert").getByText("Long has 16 ha.").waitFor();
  await enter(phone.getByLabel("Area done"), "15");
  await phone.reload();
  await button(phone, "Report 1 stop").click();
  const report = await phone.getByLabel("Link", { exact: true }).inputValue();

  await page.bringToFront();
  await editing(page, () => page.goto(report));
  await page.getByText("1 stop of red is recorded.").waitFor();
  const worked = [{ machine: "red", unit: 1, start: 540, end: 800, areaHa: 15 }];
  assert.deepEqual((await fieldOf(page, "Long")).worked, worked);
  await page.goto(report);
  await page.getByText("This report is already recorded.").waitFor();
  assert.deepEqual((await fieldOf(page, "Long")).worked, worked);

  // A correction is not overwritten unasked.
  await button(page, "Correct the work on Long").first().click();
  await editing(page, () => button(page, "50% · 7.5 ha").click());
  await page.goto(report);
  await page.getByText("The report would replace them.").waitFor();
  await button(page, "Cancel").click();
  assert.equal((await fieldOf(page, "Long")).worked[0].areaHa, 7.5);

  const [download] = await Promise.all([
    page.waitForEvent("download"),
    chooseFromMenu(page, "Save", "Work report by farmer"),
  ]);
  assert.match(download.suggestedFilename(), /work\.xlsx$/);
});

test("import asks for the first day, and a plan for today starts from now", async (t) => {
  const page = await openWeek(t);
  await setClock(page, 1, "15:00");
  await dropFile(page, "orders.csv", "id,longitude,latitude,area (ha)\nA,11.5,49.9,2\nB,11.52,49.91,3\n");
  const dialog = page.getByRole("dialog");
  await button(dialog, "Today").click();
  await dialog.locator("[aria-pressed=true]", { hasText: "Today" }).waitFor();
  await editing(page, () => button(dialog, "Import and plan").click());
  assert.equal((await stateOf(page, "problem")).firstDay, "2031-07-14");
  assert.deepEqual(
    (await planOf(page)).routes.map(({ departure }) => departure),
    [900],
  );
});
