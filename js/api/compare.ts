// Runs several algorithms on a problem, many times each, and keeps a tally that can be read while they run.
import { refusalOf } from "./errors.ts";
import type { Planner } from "./planner.ts";
import { type Budget, Tally } from "./tally.ts";
import type { Algorithm, Problem, Regions, SearchOptions } from "./types.ts";

/** In the order of the paper's table, then the default. */
export const ALGORITHMS: Algorithm[] = ["pso", "ga", "hpso", "gpso", "pso-ga", "hpso-plus"];

/** The paper's settings. */
export const PUBLISHED = { runs: 10, iterations: 100 };
export const MOST_RUNS = 1000;

/** The paper's four sizes, as centers and fields. */
const STUDY_SIZES = [
  [1, 10],
  [3, 30],
  [5, 60],
  [10, 120],
] as const;

export interface CompareOptions extends Omit<SearchOptions, "algorithm" | "now" | "changeCost"> {
  algorithms: Algorithm[];
  /** Of each algorithm, with the seeds from `seed` upwards. */
  runs: number;
  /** Also run `hpso-plus` with both strict and open regions, to see what crossing borders saves. */
  borders: boolean;
}

/** The results on one problem. */
export interface Comparison {
  problem: Problem;
  /** One for each algorithm. */
  rows: Tally[];
  borders?: Record<Regions, Tally>;
}

export function studyProblems(planner: Planner): Promise<Problem[]> {
  return Promise.all(STUDY_SIZES.map(([centers, fields]) => planner.generate({ centers, fields, seed: 1 })));
}

/** Every tally of a comparison, once, but for those that refuse its problem. */
export function talliesOf({ rows, borders }: Comparison): Tally[] {
  return [...new Set([...rows, ...Object.values(borders ?? {})])].filter(({ refusal }) => !refusal);
}

/** What open borders save in the best plans. Costs can be compared only if `moreServed` is 0. */
export function saving({ borders }: Comparison) {
  const [strict, open] = [borders?.strict.summary(), borders?.open.summary()];
  if (!strict || !open) return undefined;
  const cost = strict.bestCost - open.bestCost;
  return {
    cost,
    percent: strict.bestCost > 0 ? (100 * cost) / strict.bestCost : 0,
    km: strict.km - open.km,
    moreServed: strict.unserved - open.unserved,
  };
}

export class Experiment {
  readonly comparisons: Comparison[];
  readonly budget: Budget;
  /** How many runs there are in all, less those that were refused, and how many have ended. */
  total: number;
  finished = 0;
  #queue: { text: string; tally: Tally; seed: number }[] = [];
  readonly #settings: SearchOptions;

  constructor(
    problems: Problem[],
    { algorithms, runs, borders, seed = 1, regions, ...settings }: CompareOptions,
  ) {
    const iterations =
      settings.iterations ?? (settings.seconds === undefined ? PUBLISHED.iterations : undefined);
    this.#settings = { ...settings, iterations };
    this.budget =
      iterations === undefined
        ? { of: "seconds", amount: settings.seconds ?? 0 }
        : { of: "iteration", amount: iterations };

    this.comparisons = problems.map((problem) => {
      const tally = (algorithm: Algorithm, regions: Regions) =>
        new Tally(algorithm, regions, problem, this.budget);
      const rows = [...new Set(algorithms)].map((name) =>
        tally(name, regions ?? (name === "hpso-plus" ? "open" : "strict")),
      );
      const plus = (wanted: Regions) =>
        rows.find((row) => row.algorithm === "hpso-plus" && row.regions === wanted) ??
        tally("hpso-plus", wanted);
      return { problem, rows, borders: borders ? { strict: plus("strict"), open: plus("open") } : undefined };
    });
    for (const comparison of this.comparisons) {
      const text = JSON.stringify(comparison.problem);
      // Seed by seed, so that a cancelled experiment has run every algorithm about equally often.
      for (let run = 0; run < runs; run++) {
        this.#queue.push(...talliesOf(comparison).map((tally) => ({ text, tally, seed: seed + run })));
      }
    }
    this.total = this.#queue.length;
  }

  /**
   * Gives each worker one run at a time. An abort keeps the runs that have ended; a failure ends the rest.
   * An algorithm that refuses a problem leaves the others running.
   */
  async run(planner: Planner, stop: AbortController, onChange: () => void): Promise<void> {
    const { signal } = stop;
    const work = async () => {
      for (let next = this.#queue.shift(); next && !signal.aborted; next = this.#queue.shift()) {
        const { text, tally, seed } = next;
        const { algorithm, regions } = tally;
        const run = tally.begin(seed);
        try {
          const plan = await planner.solve(text, {
            ...this.#settings,
            algorithm,
            regions,
            seed,
            signal,
            workers: 1,
            onProgress({ plan: _, ...figures }) {
              run.hear(figures);
              onChange();
            },
          });
          if (signal.aborted) return;
          run.end(plan);
          this.finished++;
        } catch (error) {
          tally.refusal = refusalOf(error);
          if (!tally.refusal) throw error;
          const rest = this.#queue.filter((waiting) => waiting.tally !== tally);
          this.total -= 1 + this.#queue.length - rest.length;
          this.#queue = rest;
        } finally {
          run.leave();
          onChange();
        }
      }
    };
    await Promise.all(Array.from({ length: planner.workers }, work)).catch((error) => {
      stop.abort();
      throw error;
    });
  }
}
