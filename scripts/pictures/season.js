import { chooseFromMenu, settled } from "../../tests/support/planner.js";

export const options = { viewport: { width: 1280, height: 900 } };

/** @param {import("playwright-core").Page} page */
export async function stage(page) {
  await chooseFromMenu(page, "Open", "Examples");
  await page.getByRole("button", { name: "Harvest week" }).click();
  await page.getByText("Crop loss").waitFor();
  await settled(page);
  await page.getByRole("button", { name: "Timeline" }).click();
  await page.mouse.move(0, 0);
  await page.waitForTimeout(500);
}
