import assert from "node:assert/strict";
import { after, test } from "node:test";
import { BUDGETS, measurePage, measureSolver } from "../../benches/budgets.ts";
import { launchChromium } from "../support/chromium.js";

const browser = await launchChromium();
after(() => browser.close());

test("the headless solver keeps its size budget", async () => {
  const kb = await measureSolver(browser);
  assert.ok(kb <= BUDGETS.solverKb, `${kb} kB`);
});

test("what the page loads before its first plan keeps its size budget", async () => {
  const { kb } = await measurePage(browser);
  assert.ok(kb <= BUDGETS.pageKb, `${kb} kB`);
});
