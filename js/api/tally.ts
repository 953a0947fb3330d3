// The runs of one algorithm on one problem, and their statistics.
import { fieldCount, sum, unservedOf } from "./totals.ts";
import type { Algorithm, Figures, InputError, Plan, Problem, Regions, Route } from "./types.ts";

/** What ends a run, which is also the x axis of its curve. */
export interface Budget {
  of: "iteration" | "seconds";
  amount: number;
}

export interface CenterRow {
  center: string;
  /** These five are of the best plan. */
  fields: number;
  routes: number;
  machines: number;
  bestCost: number;
  bestKm: number;
  meanCost: number;
  meanKm: number;
}

interface Run {
  seed: number;
  /** The figures at each mark of the budget that it has reached. */
  samples: Figures[];
  result?: { cost: number; unserved: number; seconds: number; evaluations: number; centers: CenterRow[] };
}

const MOST_MARKS = 200;

const mean = (values: number[]) => sum(values) / values.length;

/** A unit that works on several days counts once. */
const unitsOf = (routes: Route[]) => new Set(routes.map(({ machine, unit }) => `${unit} ${machine}`)).size;

/** Evenly spread points of a budget, from its start to its end. */
export function marksOf({ of, amount }: Budget): number[] {
  const steps = of === "iteration" ? Math.min(amount, MOST_MARKS) : MOST_MARKS;
  const mark = (step: number) => (step === 0 ? 0 : (amount * step) / steps);
  return Array.from({ length: steps + 1 }, (_, step) =>
    of === "iteration" ? Math.round(mark(step)) : mark(step),
  );
}

/** Each center's part in one plan. */
export function centerRows(problem: Problem, plan: Plan): CenterRow[] {
  const routesOf = new Map(problem.centers.map(({ id }): [string, Route[]] => [id, []]));
  for (const route of plan.routes) routesOf.get(route.center)?.push(route);
  return [...routesOf].map(([center, routes]) => {
    const [cost, km] = [sum(routes.map(({ cost }) => cost)), sum(routes.map(({ km }) => km))];
    const counts = {
      fields: fieldCount(routes),
      routes: routes.length,
      machines: unitsOf(routes),
    };
    return { center, ...counts, bestCost: cost, meanCost: cost, bestKm: km, meanKm: km };
  });
}

export class Tally {
  /** The run with the fewest unserved fields, declined ones aside, then the least cost, then the lowest seed. */
  best?: Run & { plan: Plan };
  /** Why the algorithm cannot plan this problem. It then has no runs. */
  refusal?: InputError[];
  #runs: Run[] = [];

  constructor(
    readonly algorithm: Algorithm,
    readonly regions: Regions,
    private readonly problem: Problem,
    private readonly budget: Budget,
  ) {}

  /** Records a run. One that leaves before its end is forgotten. */
  begin(seed: number) {
    const run: Run = { seed, samples: [] };
    const marks = marksOf(this.budget);
    let last: Figures | undefined;
    this.#runs.push(run);
    const sampleWhile = (isDue: (mark: number) => boolean) => {
      for (const mark of marks.slice(run.samples.length)) {
        if (!last || !isDue(mark)) return;
        run.samples.push(last);
      }
    };
    return {
      hear: (figures: Figures) => {
        last = figures;
        sampleWhile((mark) => mark <= figures[this.budget.of]);
      },
      end: (plan: Plan) => {
        sampleWhile(() => true);
        const [cost, unserved] = [plan.cost.total, unservedOf(plan).length];
        const [seconds, evaluations] = [plan.search?.seconds ?? 0, last?.evaluations ?? 0];
        run.result = { cost, unserved, seconds, evaluations, centers: centerRows(this.problem, plan) };
        const best = this.best;
        const lead =
          best &&
          (unservedOf(best.plan).length - unserved || best.plan.cost.total - cost || best.seed - seed);
        if (lead === undefined || lead > 0) this.best = { ...run, plan };
      },
      leave: () => {
        this.#runs = this.#runs.filter((other) => other !== run || run.result);
      },
    };
  }

  get #results() {
    return this.#runs.flatMap(({ result }) => result ?? []);
  }

  /** Nothing until a run has ended. The distance, the machines and the unserved fields are the best plan's. */
  summary() {
    if (!this.best) return undefined;
    const { plan, seed } = this.best;
    const results = this.#results;
    const costs = results.map(({ cost }) => cost);
    const meanCost = mean(costs);
    return {
      algorithm: this.algorithm,
      regions: this.regions,
      runs: results.length,
      bestCost: plan.cost.total,
      meanCost,
      /** The sample standard deviation of the costs. */
      spread: Math.sqrt(sum(costs.map((cost) => (cost - meanCost) ** 2)) / Math.max(costs.length - 1, 1)),
      km: plan.km,
      machines: unitsOf(plan.routes),
      unserved: unservedOf(plan).length,
      meanUnserved: mean(results.map(({ unserved }) => unserved)),
      meanSeconds: mean(results.map(({ seconds }) => seconds)),
      meanEvaluations: mean(results.map(({ evaluations }) => evaluations)),
      bestSeed: seed,
    };
  }

  /** The cost of each run, by seed. */
  costs(): number[] {
    return this.#results.map(({ cost }) => cost);
  }

  centers(): CenterRow[] {
    const results = this.#results;
    return (this.best?.result?.centers ?? []).map((row, index) => ({
      ...row,
      meanCost: mean(results.map(({ centers }) => centers[index]?.bestCost ?? 0)),
      meanKm: mean(results.map(({ centers }) => centers[index]?.bestKm ?? 0)),
    }));
  }

  /** At each mark of the budget, the mean best cost of the runs that have reached it. */
  curve(): (number | null)[] {
    return marksOf(this.budget).map((_, mark) => {
      const costs = this.#runs.flatMap(({ samples }) => samples[mark]?.bestCost ?? []);
      return costs.length > 0 ? mean(costs) : null;
    });
  }
}

export type Summary = NonNullable<ReturnType<Tally["summary"]>>;
