// Times hpso at the published settings, in WebAssembly. The paper's Python took 16.67 s at this size.
//   npm run build && node --import tsx benches/study.ts [PROBLEM.json]

import { readFile } from "node:fs/promises";
import { createPlanner } from "fieldroute";

const RUNS = 10;
const TARGET_SECONDS = 0.3;

const path = process.argv[2];
const problem = await readFile(path ?? new URL("farm-10x120.json", import.meta.url), "utf8");
const planner = await createPlanner({ workers: 1 });
const [times, costs]: [number[], number[]] = [[], []];
try {
  for (let seed = 1; seed <= RUNS; seed++) {
    const began = performance.now();
    const plan = await planner.solve(problem, { algorithm: "hpso", seed });
    times.push((performance.now() - began) / 1000);
    costs.push(plan.cost.total);
  }
} finally {
  planner.dispose();
}

const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
const target = path ? "" : ` (target: ${TARGET_SECONDS} s)`;
console.log(`hpso at the published settings on ${path ?? "farm-10x120"}, ${RUNS} seeds`);
console.log(`  time  mean ${mean(times).toFixed(3)} s${target}, longest ${Math.max(...times).toFixed(3)} s`);
console.log(`  cost  mean ${mean(costs).toFixed(1)}, best ${Math.min(...costs).toFixed(1)}`);
