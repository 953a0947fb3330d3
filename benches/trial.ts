// One measured solve. Each runs in a process of its own, so that the peak memory is its own.

import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { createPlanner, type GenerateOptions, type SearchOptions } from "fieldroute";
import { unservedOf } from "../js/api/totals.ts";

export interface Trial {
  /** A file's path, or what to generate. */
  problem: string | GenerateOptions;
  options: SearchOptions;
  workers?: number;
  /** Cancel the search after this long. */
  cancelMs?: number;
}

export interface Outcome {
  cost: number;
  unserved: number;
  iterations: number;
  moves: number;
  /** From the call to the first full plan. */
  firstMs: number;
  /** From the call, or from the cancel, to the result. */
  resultMs: number;
  /** Resident memory of the whole process, Node included. */
  peakMb: number;
}

const self = fileURLToPath(import.meta.url);

export async function measure(trial: Trial): Promise<Outcome> {
  const { stdout } = await promisify(execFile)(process.execPath, [
    ...process.execArgv,
    self,
    JSON.stringify(trial),
  ]);
  return JSON.parse(stdout);
}

async function run({ problem: source, options, workers = 1, cancelMs }: Trial): Promise<Outcome> {
  const planner = await createPlanner({ workers });
  const problem =
    typeof source === "string" ? JSON.parse(readFileSync(source, "utf8")) : await planner.generate(source);
  const cancel = new AbortController();
  let [since, firstMs, moves] = [performance.now(), 0, 0];
  const timer = setTimeout(
    () => {
      since = performance.now();
      cancel.abort();
    },
    cancelMs ?? 2 ** 30,
  );
  const plan = await planner.solve(problem, {
    ...options,
    signal: cancel.signal,
    onProgress: (progress) => {
      if (progress.plan) firstMs ||= performance.now() - since;
      moves = progress.evaluations;
    },
  });
  const resultMs = performance.now() - since;
  clearTimeout(timer);
  planner.dispose();
  const [cost, unserved, iterations] = [
    plan.cost.total,
    unservedOf(plan).length,
    plan.search?.iterations ?? 0,
  ];
  return {
    cost,
    unserved,
    iterations,
    moves,
    firstMs,
    resultMs,
    peakMb: process.resourceUsage().maxRSS / 1024,
  };
}

if (process.argv[1] === self) console.log(JSON.stringify(await run(JSON.parse(process.argv[2] ?? ""))));
