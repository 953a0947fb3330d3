import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { test } from "node:test";
import Ajv from "ajv";
import { createPlanner } from "fieldroute";
import { smallProblem } from "../support/problems.js";

const ajv = new Ajv({ validateFormats: false, allowUnionTypes: true });
const [isProblem, isPlan] = ["problem", "plan"].map((name) =>
  ajv.compile(createRequire(import.meta.url)(`fieldroute/${name}.schema.json`)),
);
const planner = await createPlanner({ workers: 1 });

test("the schemas accept what the planner reads and writes", async () => {
  const overfull = smallProblem();
  overfull.fields[0].areaHa = 99;
  const generated = ["farm", "tight", "campaign"].map((family) =>
    planner.generate({ family, centers: 2, fields: 20, seed: 1 }),
  );
  for (const problem of [smallProblem(), overfull, ...(await Promise.all(generated))]) {
    assert.ok(isProblem(problem), ajv.errorsText(isProblem.errors));
    assert.ok(isPlan(await planner.solve(problem, { iterations: 2 })), ajv.errorsText(isPlan.errors));
  }
});

test("the schemas refuse a wrong shape, as the planner does", async () => {
  for (const wrong of [
    { lattest: 1 },
    { areaHa: "2" },
    { location: [1] },
    { earliest: "soon" },
    { id: undefined },
  ]) {
    const problem = smallProblem();
    Object.assign(problem.fields[0], wrong);
    assert.equal(isProblem(problem), false, JSON.stringify(wrong));
    assert.notDeepEqual(await planner.validate(problem), []);
  }
  assert.equal(isPlan({ ...(await planner.solve(smallProblem(), { iterations: 1 })), routes: [{}] }), false);
});
