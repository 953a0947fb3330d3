export const options = { deviceScaleFactor: 1.5 };

/** @param {import("playwright-core").Page} page */
export async function stage(page) {
  await page.getByRole("button", { name: "Run" }).waitFor();
}
