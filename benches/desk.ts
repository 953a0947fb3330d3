// Measures the dispatcher's views in Chromium: the time from an action to the end of the frame that shows it.
//   npm run build && node --import tsx benches/desk.ts [FIELDS]

import type { Locator } from "playwright-core";
import { DESKTOP, launchChromium } from "../tests/support/chromium.js";
import { loadProblem } from "../tests/support/planner.js";
import { serveFolder } from "../tests/support/server.js";

const fields = Number(process.argv[2] ?? 10_000);

/** Clicks, types into or scrolls an element. */
async function time(name: string, target: Locator, input?: string | number) {
  const milliseconds = await target.evaluate(async (element: HTMLInputElement, input) => {
    const began = performance.now();
    if (input === undefined) element.click();
    else if (typeof input === "number") element.scrollTop = input;
    else Object.assign(element, { value: input }).dispatchEvent(new Event("input"));
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    return performance.now() - began;
  }, input);
  console.log(`  ${name.padEnd(28)}${milliseconds.toFixed(0)} ms`);
}

const [site, browser] = await Promise.all([serveFolder("site"), launchChromium()]);
try {
  const page = await browser.newPage({ ...DESKTOP, serviceWorkers: "block" });
  const button = (name: string) => page.getByRole("button", { name, exact: true });
  await page.goto(site.url);
  await loadProblem(page, { family: "farm", centers: 100, fields, seed: 1 }, { seconds: 3 });
  console.log(`${fields} fields`);

  await button("Fields").click();
  await page.getByText("Planned").first().waitFor();
  await time("sort by area", button("Area (ha)"));
  await time("sort by machine", button("Machine"));
  await time("search", page.getByRole("searchbox"), "f1");
  await time("clear the search", page.getByRole("searchbox"), "");
  await time("scroll the table", page.locator(".scroller"), 100_000);
  await time("select a row", page.getByRole("rowheader").nth(8));

  await button("Timeline").click();
  await page.locator(".line").first().waitFor();
  await time("scroll the timeline", page.locator(".scroller"), 10_000);
} finally {
  await browser.close();
  site.close();
}
