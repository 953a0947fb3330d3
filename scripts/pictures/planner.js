import { settled } from "../../tests/support/planner.js";

export const options = { deviceScaleFactor: 1.5 };

/**
 * The example, searched by iterations so that the plan is the same on any machine.
 * @param {import("playwright-core").Page} page
 */
export async function stage(page) {
  await page.evaluate(() => {
    const store = document.querySelector("fieldroute-planner")?.store;
    store?.set({ settings: { iterations: 100, seed: 1 } });
    return store?.load(store.state.problem, { forget: true });
  });
  await settled(page);
}
