import { loadProblem, settled } from "../../tests/support/planner.js";

export const options = { viewport: { width: 1000, height: 700 } };

/** @param {import("playwright-core").Page} page */
export async function stage(page) {
  await loadProblem(page, { family: "farm", centers: 2, fields: 36, seed: 2 }, { iterations: 30, seed: 1 });
  for (const name of ["Timeline", "Today"]) await page.getByRole("button", { name }).click();
  await page.getByLabel("Time now").fill("08:30");
  await page.getByRole("button", { name: "Breakdown" }).click();
  await page.getByRole("button", { name: "Re-plan", exact: true }).click();
  await page.getByText("The drivers have been told").waitFor();
  await settled(page);
}
