import { loadProblem } from "../../tests/support/planner.js";

export const options = { viewport: { width: 1000, height: 700 } };

/** @param {import("playwright-core").Page} page */
export async function stage(page) {
  await loadProblem(page, { family: "tight", centers: 2, fields: 24, seed: 4 }, { iterations: 30, seed: 1 });
  await page.getByRole("button", { name: "Close panel" }).click();
  await page.getByRole("button", { name: "Timeline" }).click();
  await page
    .getByRole("region", { name: "Timeline" })
    .getByRole("listitem")
    .getByRole("button")
    .first()
    .click();
  await page.mouse.move(0, 0);
  await page.waitForTimeout(500);
}
