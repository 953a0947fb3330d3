import { chooseFromMenu, settled } from "../../tests/support/planner.js";

/** @param {import("playwright-core").Page} page */
export async function stage(page) {
  await chooseFromMenu(page, "Open", "Examples");
  await page.getByRole("button", { name: "Roads and tracks" }).click();
  await page.getByText("Made-up roads").waitFor();
  await settled(page);
  await page.getByRole("button", { name: "Roads", exact: true }).click();
  await page.mouse.move(0, 0);
  await page.waitForTimeout(500);
}
