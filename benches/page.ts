// Measures the built page in Chromium: how soon a plan follows a move, and how smooth the map stays.
//   npm run build && node --import tsx benches/page.ts [FIELDS | PROBLEM.json | PROBLEM.json+OSM-FILE]...
// A number measures a generated problem of that size. Of a file, only the drag is timed.

import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";
import { sum, unservedOf } from "../js/api/totals.ts";
import type { Plan, Problem } from "../js/api/types.ts";
import * as folders from "../scripts/folders.js";
import { DESKTOP, launchChromium } from "../tests/support/chromium.js";
import { chooseFromMenu, loadProblem, pixelOf, settled } from "../tests/support/planner.js";
import { serveFolder } from "../tests/support/server.js";
import type { FieldroutePlanner } from "../www/element/planner.ts";
import type { MapView } from "../www/map/map.ts";
import type { Location } from "../www/state/state.ts";

declare const planner: FieldroutePlanner;

const MOVES = 15;
const QUALITY_MOVES = 5;
const subjects = process.argv.length > 2 ? process.argv.slice(2) : ["120", "1000", "10000", "20000"];

const quantile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.round((values.length - 1) * share)] ?? 0;
const spread = (values: number[], unit: string) =>
  `median ${quantile(values, 0.5).toFixed(1)} ${unit}, worst ${quantile(values, 1).toFixed(1)} ${unit}`;
const print = (name: string, value: string) => console.log(`  ${name.padEnd(44)}${value}`);

async function grab(page: Page, index: number): Promise<[number, number]> {
  const field = await page.evaluate(
    (at) => planner.problem.fields[at % planner.problem.fields.length],
    index * 37,
  );
  await page.evaluate(
    (id = "") => planner.store.set({ selection: { kind: "field", id }, notices: [] }),
    field?.id,
  );
  const at = await pixelOf(page, field?.location);
  await page.mouse.move(at[0], at[1]);
  await page.mouse.down();
  return at;
}

async function letGo(page: Page) {
  await page.mouse.up();
  await page.waitForFunction(() => !planner.store.state.dragging && !planner.store.state.stale);
  await page.evaluate(() => planner.store.stop());
  await settled(page);
}

/** From the pointer's event to the end of the frame that draws a plan for the moved field, and that plan's faults. */
async function latency(page: Page, index: number) {
  const [x, y] = await grab(page, index);
  const watch = await page.evaluateHandle(() => ({
    drawn: new Promise<{ milliseconds: number; problem: Problem; plan: Plan }>((resolve) => {
      const { store } = planner;
      const { problem } = store.state;
      let movedAt = 0;
      addEventListener("pointermove", ({ timeStamp }) => (movedAt = timeStamp), {
        once: true,
        capture: true,
      });
      (store.map as MapView).addEventListener("paint", function onPaint(this: MapView) {
        const isDrawn = this.surface?.painted?.scene.plan === store.state.plan;
        if (store.state.problem === problem || store.state.stale || !isDrawn) return;
        this.removeEventListener("paint", onPaint);
        const shown = { problem: store.state.problem, plan: store.state.plan as Plan };
        setTimeout(() => resolve({ milliseconds: performance.now() - movedAt, ...shown }));
      });
    }),
  }));
  await page.mouse.move(x + 70 * Math.cos(index), y + 70 * Math.sin(index));
  const milliseconds = await watch.evaluate(async ({ drawn }) => (await drawn).milliseconds);
  await letGo(page);
  const { violations, ...plan } = await watch.evaluate(async ({ drawn }) => {
    const { problem, plan } = await drawn;
    return (await planner.store.planner()).evaluate(problem, plan);
  });
  return { milliseconds, broken: violations.length, unserved: unservedOf(plan).length };
}

async function printLatency(page: Page) {
  const moves = [];
  for (let move = 0; move < MOVES; move++) moves.push(await latency(page, move));
  const times = moves.map(({ milliseconds }) => milliseconds);
  const [broken, unserved] = [moves.map(({ broken }) => broken), moves.map(({ unserved }) => unserved)];
  print("a plan drawn after a move", spread(times, "ms"));
  print(`in those ${MOVES} plans`, `${sum(broken)} broken limits, ${sum(unserved)} unserved fields`);
}

/** How much dearer the plan shown 100 ms after a move is than a 3 s search from nothing, in percent. */
async function gapAt100ms(page: Page, index: number) {
  await page.evaluate(() => planner.store.solve());
  await settled(page);
  return page.evaluate(async (index) => {
    const { store } = planner;
    const moved = store.state.problem.fields.map((field, at) =>
      at === index * 23
        ? { ...field, location: field.location.map((km) => (km + 30) % 100) as Location }
        : field,
    );
    store.edit((problem) => ({ ...problem, fields: moved }), { moved: "dropped" });
    await new Promise((resolve) => setTimeout(resolve, 100));
    const { plan, stale, problem } = store.state;
    store.stop();
    const best = await (await store.planner()).solve(problem, { seconds: 3, seed: index });
    return stale ? Infinity : 100 * ((plan as Plan).cost.total / best.cost.total - 1);
  }, index);
}

/** The frame rate, the long tasks and the plans shown while `act` runs. */
async function smoothness(page: Page, act: () => Promise<unknown>) {
  const watch = await page.evaluateHandle(() => {
    const seen = { began: performance.now(), frames: 0, plans: 0, tasks: [] as number[], ended: false };
    const observer = new PerformanceObserver((list) =>
      seen.tasks.push(...list.getEntries().map(({ duration }) => duration)),
    );
    observer.observe({ type: "longtask" });
    planner.addEventListener("plan", () => seen.plans++);
    requestAnimationFrame(function count() {
      seen.frames++;
      if (seen.ended) observer.disconnect();
      else requestAnimationFrame(count);
    });
    return seen;
  });
  await act();
  return watch.evaluate((seen) => {
    seen.ended = true;
    const perSecond = (count: number) => Math.round((1000 * count) / (performance.now() - seen.began));
    const longest = seen.tasks.length > 0 ? ` (longest ${Math.max(...seen.tasks)} ms)` : "";
    const plans = seen.plans > 0 ? `, ${perSecond(seen.plans)} plans/s` : "";
    return `${perSecond(seen.frames)} frames/s${plans}, ${seen.tasks.length} tasks over 50 ms${longest}`;
  });
}

async function circle(page: Page, [x, y]: [number, number]) {
  for (let step = 0; step < 150; step++)
    await page.mouse.move(x + 80 * Math.sin(step / 12), y + 60 * (1 - Math.cos(step / 12)));
}

async function zoomInAndOut(page: Page) {
  for (const delta of [-120, -120, -120, 120, 120, 120]) {
    await page.mouse.wheel(0, delta);
    await page.waitForTimeout(400);
  }
}

async function measure(page: Page, fields: number) {
  console.log(`${fields} fields`);
  const centers = Math.max(10, Math.min(100, Math.round(fields / 50)));
  await loadProblem(page, { family: "farm", centers, fields, seed: 1 }, fields > 1000 ? { seconds: 3 } : {});
  if (fields <= 1000) await printLatency(page);
  if (fields === 120) {
    const gaps = [];
    for (let move = 0; move < QUALITY_MOVES; move++) gaps.push(await gapAt100ms(page, move));
    print("cost at 100 ms over that of a 3 s solve", spread(gaps, "%"));
  }
  const from = await grab(page, 1);
  print("dragging a field", await smoothness(page, () => circle(page, from)));
  await letGo(page);
  await page.keyboard.press("Escape");
  print("hovering", await smoothness(page, () => circle(page, [500, 300])));
  print("zooming", await smoothness(page, () => zoomInAndOut(page)));
  await page.mouse.move(100, 400);
  await page.mouse.down();
  print("panning", await smoothness(page, () => circle(page, [100, 400])));
  await page.mouse.up();
}

async function measureFile(page: Page, files: string) {
  console.log(files);
  const [path = "", osm] = files.split("+");
  await loadProblem(page, JSON.parse(readFileSync(path, "utf8")), {});
  if (osm) {
    const before = await page.evaluateHandle(() => planner.store.state.roads);
    const chooser = page.waitForEvent("filechooser");
    await chooseFromMenu(page, "Open", "Open a problem or plan…");
    await (await chooser).setFiles(osm);
    await page.waitForFunction(
      (was) => planner.store.state.background && planner.store.state.roads !== was,
      before,
      { timeout: 0 },
    );
    await settled(page);
  }
  await printLatency(page);
  const from = await grab(page, 0);
  print("dragging a field", await smoothness(page, () => circle(page, from)));
  await letGo(page);
}

const [site, browser] = await Promise.all([serveFolder(folders.site), launchChromium()]);
try {
  const page = await browser.newPage({ ...DESKTOP, serviceWorkers: "block" });
  // tsx wraps named functions in a call of `__name`, and they are sent to the page as text.
  await page.addInitScript("globalThis.__name = (value) => value");
  await page.goto(site.url);
  await settled(page);
  await page.evaluate("globalThis.planner = document.querySelector('fieldroute-planner'), 0");
  for (const subject of subjects)
    await (/^\d+$/.test(subject) ? measure(page, Number(subject)) : measureFile(page, subject));
} finally {
  await browser.close();
  site.close();
}
