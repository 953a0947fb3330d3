// Times hpso at the published settings, in WebAssembly. The paper's Python took 16.67 s at this size.

import { readFile } from "node:fs/promises";
import { createPlanner } from "fieldroute";
import { mean, printHeading, printRow } from "./table.ts";

const RUNS = 10;

export async function printStudy(): Promise<void> {
  const problem = await readFile(new URL("farm-10x120.json", import.meta.url), "utf8");
  const planner = await createPlanner({ workers: 1 });
  const [times, costs]: [number[], number[]] = [[], []];
  for (let seed = 1; seed <= RUNS; seed++) {
    const began = performance.now();
    const plan = await planner.solve(problem, { algorithm: "hpso", seed });
    times.push((performance.now() - began) / 1000);
    costs.push(plan.cost.total);
  }
  planner.dispose();
  printHeading(`hpso at the published settings on farm-10x120, ${RUNS} seeds`, [
    "Mean time",
    "Longest",
    "Mean cost",
  ]);
  printRow([`${mean(times).toFixed(3)} s`, `${Math.max(...times).toFixed(3)} s`, mean(costs).toFixed(1)]);
}
