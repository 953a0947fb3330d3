// Runs searches inside a worker, in slices: a busy worker reads no messages.
import { Search, Step } from "../../build/wasm/solver/solver.js";
import { nodeModule } from "./threads/node.ts";
import { emit } from "./threads/serve.ts";
import type { Figures } from "./types.ts";

/** One worker's part in a search. Problems, plans and options are JSON text. */
export interface Job {
  id: number;
  problem: string;
  options: string;
  start?: string;
  /** Worker 0 leads: it alone reports figures and plans. */
  worker: number;
  workers: number;
  /** `Date.now()` at the call. Threads do not share the origin of `performance.now()`. */
  calledAt: number;
  /** The time budget, where the caller gave one. */
  seconds?: number;
  /** Whether anybody wants figures and plans before the end. */
  watched: boolean;
}

export interface Report {
  figures: Figures[];
  plan?: string;
  /** What it takes this worker to write a plan. */
  writeMs: number;
}

export type SearchEvent = { id: number } & ({ report: Report } | { offer: Uint32Array });

/** What the caller can tell a running search. */
export interface Steering {
  /** `finish` ends it with a plan, `drop` without. */
  end?: "finish" | "drop";
  offers?: Uint32Array[];
  /** What it takes the caller to read a plan. */
  readMs?: number;
}

const SLICE_MS = 4;
const FRAME_MS = 16;
/** The share of the time that may go into plans sent on the way. */
const SNAPSHOT_SHARE = 0.03;
/** For the messages themselves, and a step that runs over. */
const MARGIN_MS = 1;

const runs = new Map<number, Run>();

const waiting: (() => void)[] = [];
const channel = nodeModule ? undefined : new MessageChannel();
if (channel) channel.port1.onmessage = () => waiting.shift()?.();

/** Lets messages and other searches in. A nested `setTimeout` would idle for 4 ms. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (!channel) return void setImmediate(resolve);
    waiting.push(resolve);
    channel.port2.postMessage(null);
  });
}

class Run {
  private readonly began: number;
  private readonly search: Search;
  private readonly told: Steering = {};
  private wake?: () => void;
  private writeMs: number;
  /** A plan reaches `onProgress` with figures, so the latest wait while a better plan is not sent yet. */
  private held: Figures[] = [];
  private reportDue = 0;
  private snapshotDue = 0;

  constructor(private readonly job: Job) {
    const received = performance.now();
    this.began = received - Math.max(0, Date.now() - job.calledAt);
    this.search = new Search(job.problem, job.options, job.start, job.worker, job.workers);
    // Until it is measured: writing a plan takes about a third as long as reading its problem.
    this.writeMs = (performance.now() - received) / 3;
    this.reserve();
  }

  async toEnd(): Promise<Report | undefined> {
    let step = Step.Running;
    while (step !== Step.Done && !this.mustStop()) {
      step = this.slice();
      if (step === Step.Trade && !this.told.end) await this.trade();
      else if (step === Step.Running) await nextTask();
    }
    const wanted = this.job.worker === 0 && this.told.end !== "drop";
    const last = wanted ? this.report(this.search.plan(this.elapsed())) : undefined;
    this.search.free();
    return last;
  }

  steer(steering: Steering): void {
    Object.assign(this.told, steering);
    // The others learn the leader's reserve in each trade.
    if (this.job.worker === 0) this.reserve();
    if (steering.end || steering.offers) this.wake?.();
  }

  /** The repair of a start plan is always finished, so that no result is worse than its start. */
  private mustStop(): boolean {
    const isRepairing = this.job.start !== undefined && this.snapshotDue === 0 && !this.search.improved();
    return this.told.end === "drop" || (this.told.end === "finish" && !isRepairing);
  }

  private elapsed(): number {
    return (performance.now() - this.began) / 1000;
  }

  private handOverMs(): number {
    return this.writeMs + (this.told.readMs ?? this.writeMs) + MARGIN_MS;
  }

  private reserve(): void {
    this.search.reserve(this.handOverMs() / 1000);
  }

  private slice(): Step {
    const until = performance.now() + SLICE_MS;
    let step: Step;
    do {
      step = this.search.step(this.elapsed());
      if (this.job.worker === 0 && step !== Step.Done) this.tell();
    } while (step === Step.Running && performance.now() < until);
    return step;
  }

  private async trade(): Promise<void> {
    await new Promise<void>((resolve) => {
      this.wake = resolve;
      emit({ id: this.job.id, offer: this.search.offer() } satisfies SearchEvent);
    });
    if (this.told.offers) this.search.trade(this.told.offers);
    this.told.offers = undefined;
  }

  /** Sends the first plan at once, and later ones as their cost allows; figures once a frame. */
  private tell(): void {
    const now = performance.now();
    const frameDue = now >= this.reportDue;
    const isFirst = this.snapshotDue === 0;
    const leftMs = ((this.job.seconds ?? Infinity) - this.elapsed()) * 1000;
    // An unwatched search needs only the first, to learn what the last will cost.
    const wanted = isFirst || (this.job.watched && frameDue && now >= this.snapshotDue);
    const plan =
      wanted && leftMs > 2 * this.handOverMs() && this.search.improved() ? this.snapshot() : undefined;
    if (!plan && !frameDue) return;
    this.reportDue = now + FRAME_MS;
    const report = this.report(plan);
    if (plan || (this.job.watched && report.figures.length > 0))
      emit({ id: this.job.id, report } satisfies SearchEvent);
  }

  private snapshot(): string {
    const before = performance.now();
    const plan = this.search.plan(this.elapsed());
    this.writeMs = performance.now() - before;
    this.snapshotDue = before + this.writeMs / SNAPSHOT_SHARE;
    this.reserve();
    return plan;
  }

  private report(plan?: string): Report {
    const figures = [...this.held, ...this.search.takeFigures()];
    this.held = !plan && this.search.improved() ? figures.splice(-1) : [];
    return { figures, plan, writeMs: this.writeMs };
  }
}

/** Resolves with the leader's last report. */
export async function search(job: Job): Promise<Report | undefined> {
  const run = new Run(job);
  runs.set(job.id, run);
  try {
    return await run.toEnd();
  } finally {
    runs.delete(job.id);
  }
}

export function steer(id: number, steering: Steering): void {
  runs.get(id)?.steer(steering);
}
