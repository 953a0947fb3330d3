import assert from "node:assert/strict";
import { test } from "node:test";
import { dist } from "../../scripts/folders.js";
import { evaluateInFirefox } from "../support/firefox.js";
import { timeless } from "../support/problems.js";
import { openBlankPage } from "./blank-page.js";

/** Runs in each engine, so it uses nothing from this file. */
async function planAll({ createPlanner }) {
  const planner = await createPlanner({ workers: 2 });
  const tight = await planner.generate({ family: "tight", centers: 3, fields: 40, seed: 5 });
  const onGlobe = (thing) => ({
    ...thing,
    location: [116 + thing.location[0] / 90, 39 + thing.location[1] / 111],
  });
  const globe = {
    ...tight,
    coordinates: "wgs84",
    centers: tight.centers.map(onGlobe),
    fields: tight.fields.map(onGlobe),
  };
  const plans = [
    await planner.solve(tight, { seed: 7, iterations: 40, workers: 1 }),
    await planner.solve(globe, { seed: 2 ** 53 - 1, iterations: 40, workers: 2 }),
  ];
  for (const algorithm of ["hpso", "pso", "ga", "gpso", "pso-ga"]) {
    plans.push(await planner.solve(globe, { algorithm, seed: 7, iterations: 10 }));
  }
  planner.dispose();
  return plans;
}

const expected = (await planAll(await import("fieldroute"))).map(timeless);
const expression = `import("./index.js").then(${planAll})`;

test("Chromium finds the same plans as Node", async (t) => {
  const page = await openBlankPage(t);
  assert.deepEqual((await page.evaluate(expression)).map(timeless), expected);
});

test("Firefox finds the same plans as Node", async () => {
  assert.deepEqual((await evaluateInFirefox(dist, expression)).map(timeless), expected);
});
