// How good the plans are: by problem, by time, by the swarm's parts and by workers.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { GenerateOptions, SearchOptions } from "fieldroute";
import { mean, printHeading, printRow } from "./table.ts";
import { measure, type Outcome, type Trial } from "./trial.ts";

export interface Case {
  name: string;
  problem: Trial["problem"];
  /** The lowest cost known. */
  best?: number;
}

export interface Settings {
  cases: Case[];
  seconds: number;
  seeds: number;
}

type Variant = Pick<Trial, "workers"> & { options?: SearchOptions };

const readJson = (path: string | URL) => JSON.parse(readFileSync(path, "utf8"));

export function generatedCases(): Case[] {
  const listed: (GenerateOptions & { best: number })[] = readJson(new URL("problems.json", import.meta.url));
  return listed.map(({ best, ...problem }) => ({
    name: `${problem.family} ${problem.centers} × ${problem.fields}`,
    problem,
    best,
  }));
}

/** Every problem in a folder. `best.json`, there or in `reference/`, may give `{"NAME": {"cost": ...}}`. */
export function folderCases(folder: string): Case[] {
  const reference = [join(folder, "best.json"), join(folder, "reference", "best.json")].find(existsSync);
  const known: Record<string, { cost: number }> = reference ? readJson(reference) : {};
  const files = readdirSync(folder).filter((file) => file.endsWith(".json") && file !== "best.json");
  return files
    .map((file) => basename(file, ".json"))
    .map((name) => ({ name, problem: join(folder, `${name}.json`), best: known[name]?.cost }));
}

async function trials(
  { problem }: Case,
  { seconds, seeds }: Settings,
  { options, workers }: Variant = {},
): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (let seed = 1; seed <= seeds; seed++)
    outcomes.push(await measure({ problem, workers, options: { seconds, seed, ...options } }));
  return outcomes;
}

const meanCost = (outcomes: Outcome[]): number => mean(outcomes.map(({ cost }) => cost));

/** A plan that leaves fields out is cheap for the wrong reason, so it gets no gap. */
function gap(outcomes: Outcome[], best?: number): string {
  const unserved = Math.max(...outcomes.map((outcome) => outcome.unserved));
  if (unserved > 0) return `${unserved} unserved`;
  return best === undefined ? "" : `${((meanCost(outcomes) / best - 1) * 100).toFixed(2)}%`;
}

export async function printQuality(settings: Settings): Promise<void> {
  const title = `Plans at ${settings.seconds} s, one worker, mean of ${settings.seeds} seeds`;
  printHeading(title, ["Problem", "Cost", "Gap", "Iterations/s", "Moves/s", "Peak MB"]);
  for (const each of settings.cases) {
    const outcomes = await trials(each, settings);
    const rate = (key: "iterations" | "moves") =>
      mean(outcomes.map((run) => (run[key] / run.resultMs) * 1000)).toFixed(0);
    const peakMb = Math.max(...outcomes.map((run) => run.peakMb)).toFixed(0);
    printRow([
      each.name,
      meanCost(outcomes).toFixed(1),
      gap(outcomes, each.best),
      rate("iterations"),
      rate("moves"),
      peakMb,
    ]);
  }
}

async function printVariants(
  title: string,
  settings: Settings,
  variants: Record<string, Variant>,
): Promise<void> {
  printHeading(`${title}: gap, mean of ${settings.seeds} seeds`, ["Problem", ...Object.keys(variants)]);
  for (const each of settings.cases) {
    const results: Outcome[][] = [];
    for (const variant of Object.values(variants)) results.push(await trials(each, settings, variant));
    const best =
      each.best ??
      Math.min(
        ...results
          .flat()
          .filter((run) => run.unserved === 0)
          .map((run) => run.cost),
      );
    printRow([each.name, ...results.map((outcomes) => gap(outcomes, best))]);
  }
}

export function printCurve(settings: Settings): Promise<void> {
  const budgets = [0.1, 0.3, 1, 3].map((share) => share * settings.seconds);
  return printVariants(
    "Cost against time",
    settings,
    Object.fromEntries(budgets.map((seconds) => [`${seconds} s`, { options: { seconds } }])),
  );
}

export function printSwarm(settings: Settings): Promise<void> {
  return printVariants(`The swarm's parts at ${settings.seconds} s`, settings, {
    Default: {},
    "One particle": { options: { swarmMax: 1 } },
    "Eight particles": { options: { swarmMax: 8 } },
    "No crossover": { options: { crossover: false } },
    "Strict regions": { options: { regions: "strict" } },
  });
}

export function printWorkers(settings: Settings): Promise<void> {
  return printVariants(`Workers at ${settings.seconds} s`, settings, {
    One: { workers: 1 },
    Two: { workers: 2 },
  });
}
