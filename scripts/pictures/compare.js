export const options = { viewport: { width: 1360, height: 1000 } };

/** @param {import("playwright-core").Page} page */
export async function stage(page) {
  await page.getByRole("button", { name: "Compare", exact: true }).click();
  await page.getByRole("spinbutton", { name: "Runs" }).fill("3");
  await page.getByRole("button", { name: "Run on this problem" }).click();
  await page.getByText("21 of 21 runs").waitFor({ timeout: 300_000 });
  await page.getByRole("button", { name: "hpso", exact: true }).click();
}
