// Time, memory and punctuality as problems grow, and raw speed.

import { printHeading, printRow } from "./table.ts";
import { measure } from "./trial.ts";

const BUDGET_SECONDS = 2;

export async function printScale(): Promise<void> {
  const columns = [
    "Centers × fields",
    "First plan",
    "Peak memory",
    `Past a ${BUDGET_SECONDS} s budget`,
    "Cancel",
    "Unserved",
  ];
  printHeading("Scale, on generated farms with one worker", columns);
  for (const fields of [120, 1000, 2500, 5000, 10_000, 20_000]) {
    const problem = { centers: Math.max(10, fields / 50), fields, seed: 1 };
    const whole = await measure({ problem, options: { seconds: BUDGET_SECONDS, seed: 1 } });
    const cancelled = await measure({ problem, options: { seconds: 60, seed: 1 }, cancelMs: 1500 });
    const [first, past, cancel] = [
      whole.firstMs,
      whole.resultMs - BUDGET_SECONDS * 1000,
      cancelled.resultMs,
    ].map((ms) => `${ms.toFixed(0)} ms`);
    printRow([
      `${problem.centers} × ${fields}`,
      `${first}`,
      `${whole.peakMb.toFixed(0)} MB`,
      `${past}`,
      `${cancel}`,
      whole.unserved,
    ]);
  }
}

/** The same work as `cargo bench --bench native`. */
export async function printSpeed(): Promise<void> {
  printHeading("Seconds for 2,000 iterations on 10 × 400", ["Family", "Seconds"]);
  for (const family of ["farm", "tight", "campaign"] as const) {
    const { resultMs } = await measure({
      problem: { family, centers: 10, fields: 400, seed: 1 },
      options: { iterations: 2000, seed: 1 },
    });
    printRow([family, (resultMs / 1000).toFixed(2)]);
  }
}
