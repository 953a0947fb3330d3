// The caller's side of one search: it starts the workers, passes their offers round, and hears the leader.
import { PlannerError } from "./errors.ts";
import type { PlanInput, ProblemInput } from "./inputs.ts";
import { toJson } from "./json.ts";
import type { Report, SearchEvent, Steering } from "./search-runner.ts";
import type { SolverCalls } from "./solver-worker.ts";
import { callWith, type Sent } from "./tables/send.ts";
import type { Remote } from "./threads/remote.ts";
import { unservedOf } from "./totals.ts";
import type { Figures, Plan, SearchOptions } from "./types.ts";

export type SolverWorker = Remote<SolverCalls, SearchEvent>;

/** The figures of one iteration, and the best plan if a new one came with them. */
export type Progress = Figures & { plan?: Plan };

export interface SolveOptions extends SearchOptions {
  /** An earlier plan, or its JSON text. Fields are matched by id, and what no longer fits is repaired. */
  start?: PlanInput;
  /** The most workers that this search may use. Default: all of the planner's. */
  workers?: number;
  /** Ends the search, which then resolves with the best plan so far. */
  signal?: AbortSignal;
  /** Called once for every iteration, in batches of about a frame. */
  onProgress?: (progress: Progress) => void;
}

/** How long an abort waits for the worker's best plan before it takes the last one sent. */
const GRACE_MS = 20;
const NOT_PLANNED = "It is on no route yet. Plan again to fit it in.";

/** The best plan of a search that is stopped before its worker has read the problem. */
function blankPlan(problem: ProblemInput): Plan | undefined {
  if (typeof problem === "string" || !Array.isArray(problem?.fields)) return undefined;
  const text = { reason: "not-planned", message: NOT_PLANNED, template: NOT_PLANNED, values: {} } as const;
  const open = problem.fields.filter((field) => field?.status !== "done" && field?.status !== "cancelled");
  const unserved = open.map((field) => ({ field: field?.id, ...text }));
  return {
    version: 1,
    cost: { total: 0, start: 0, driving: 0, waiting: 0, late: 0 },
    km: 0,
    routes: [],
    unserved,
  };
}

export class RunningSearch {
  readonly result: Promise<Plan>;

  private resolve!: (plan: Plan) => void;
  private reject!: (error: unknown) => void;
  private ended = false;
  /** The workers that are still at it. */
  private readonly running = new Set<SolverWorker>();
  private readonly offers = new Map<SolverWorker, Uint32Array>();
  private latest?: Plan;
  private handOverMs = 0;
  private grace?: ReturnType<typeof setTimeout>;

  /** The first of `team` leads. */
  constructor(
    private readonly id: number,
    private readonly team: SolverWorker[],
    private readonly problem: ProblemInput,
    private readonly options: SolveOptions,
  ) {
    this.result = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
  }

  /** A `seed` is needed for several workers, which must share it; a single one draws its own. */
  start(sent: Sent, seed: number | undefined, calledAt: number): void {
    const { start, workers: _, signal, onProgress, ...options } = this.options;
    const job = {
      id: this.id,
      problem: sent.text,
      options: toJson({ ...options, seed }),
      start: start == null ? undefined : toJson(start),
      workers: this.team.length,
      calledAt,
      seconds: options.seconds,
      watched: Boolean(signal ?? onProgress),
    };
    this.team.forEach((worker, index) => {
      this.running.add(worker);
      callWith(worker, sent, "search", { ...job, worker: index })
        .finally(() => this.running.delete(worker))
        .then((last) => last && this.finish(last))
        .catch((error) => this.fail(error));
    });
    if (signal?.aborted) this.abort();
    else signal?.addEventListener("abort", this.abort);
  }

  hear(from: SolverWorker, event: SearchEvent): void {
    try {
      if ("offer" in event) this.collect(from, event.offer);
      else this.read(event.report);
    } catch (error) {
      this.fail(error);
    }
  }

  private steer(steering: Steering): void {
    // If a worker has gone, its call of `search` says so.
    for (const worker of this.running) worker.call("steer", this.id, steering).catch(() => {});
  }

  private collect(from: SolverWorker, offer: Uint32Array): void {
    this.offers.set(from, offer);
    if (this.offers.size < this.team.length) return;
    this.steer({ offers: this.team.flatMap((worker) => this.offers.get(worker) ?? []) });
    this.offers.clear();
  }

  private read({ figures, plan: text, writeMs }: Report): void {
    if (this.ended) return;
    let news: Plan | undefined;
    if (text) {
      const before = performance.now();
      const plan: Plan = JSON.parse(text);
      const readMs = performance.now() - before;
      this.handOverMs = writeMs + readMs;
      this.steer({ readMs });
      const previous = this.latest;
      const isNew =
        plan.cost.total !== previous?.cost.total || unservedOf(plan).length !== unservedOf(previous).length;
      if (isNew) news = plan;
      this.latest = plan;
    }
    for (const each of figures) {
      const plan = each === figures.at(-1) ? news : undefined;
      this.options.onProgress?.(plan ? { ...each, plan } : each);
    }
  }

  private finish(last: Report): void {
    this.read(last);
    this.settleWith(this.latest);
  }

  private readonly abort = (): void => {
    if (this.handOverMs > GRACE_MS) this.settleWith(this.latest);
    if (this.ended) return;
    this.steer({ end: "finish" });
    // With a start, a blank plan would be worse than what the caller has: wait for the repaired one.
    const fallback = () => this.latest ?? (this.options.start ? undefined : blankPlan(this.problem));
    this.grace = setTimeout(() => this.settleWith(fallback()), GRACE_MS);
  };

  private settleWith(plan: Plan | undefined): void {
    if (!plan) return;
    this.close();
    this.resolve(plan);
  }

  private fail(error: unknown): void {
    this.close();
    this.reject(
      error instanceof PlannerError ? new PlannerError(error.code, error.detail, this.latest) : error,
    );
  }

  private close(): void {
    if (this.ended) return;
    this.ended = true;
    clearTimeout(this.grace);
    this.options.signal?.removeEventListener("abort", this.abort);
    this.steer({ end: "drop" });
  }
}
