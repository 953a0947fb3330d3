import { readFile } from "node:fs/promises";
import { createPlanner } from "fieldroute";

const problem = JSON.parse(await readFile(new URL("../problem.json", import.meta.url), "utf8"));

const planner = await createPlanner();
const plan = await planner.solve(problem, { seconds: 0.5 });
planner.dispose();

for (const { machine, unit, stops } of plan.routes) {
  console.log(`${machine} #${unit}: ${stops.map((stop) => stop.field).join(", ")}`);
}
console.log(`${plan.routes.length} routes cost ${plan.cost.total.toFixed(2)}`);
