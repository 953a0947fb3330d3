import deskWasmUrl from "../../build/wasm/desk/desk_bg.wasm?url&no-inline";
import wasmUrl from "../../build/wasm/solver/solver_bg.wasm?url&no-inline";
import type { DeskCalls } from "./desk-worker.ts";
import deskWorkerUrl from "./desk-worker.ts?worker&url";
import { InvalidInputError } from "./errors.ts";
import type { Location, PlanInput, ProblemInput } from "./inputs.ts";
import { toJson } from "./json.ts";
import { RunningSearch, type SolveOptions, type SolverWorker } from "./search.ts";
import workerUrl from "./solver-worker.ts?worker&url";
import { callWith, type Sent, toSend, withTables } from "./tables/send.ts";
import { spareCores } from "./threads/platform.ts";
import { locate, Remote } from "./threads/remote.ts";
import type {
  Change,
  DayEvent,
  Edit,
  Evaluation,
  GenerateOptions,
  InputError,
  Partition,
  Plan,
  Problem,
  Remedy,
  Rules,
  StopMove,
  Task,
  Update,
} from "./types.ts";

export interface PlannerOptions {
  /** How many workers to start. Default: from the core count, 4 at most. */
  workers?: number;
  /** Where the host serves `solver-worker.js`. Default: beside the package's script. */
  workerUrl?: string | URL;
  /** Where the host serves `solver.wasm`. Default: beside the package's script. */
  wasmUrl?: string | URL;
}

/** The time of day for the rules that depend on it, in minutes from 00:00 of the first day. */
export interface AtTime {
  now?: number;
}

type Rest<Call> = Call extends (problem: string, ...rest: infer Others) => unknown ? Others : never;

const MOST_DEFAULT_WORKERS = 4;
const MOST_WORKERS = 64;
/** Each worker holds its own road tables. No more are used than hold this many entries in all, which take 800 MB. */
const MOST_TABLE_CELLS = 1e8;
/** In a shorter search, trading costs more than a second worker gains. */
const SHORTEST_SHARED_SECONDS = 0.25;

function checkedWorkers(count: number): number {
  if (Number.isInteger(count) && count >= 1 && count <= MOST_WORKERS) return count;
  const template = "Must be a whole number from 1 to {most}.";
  const message = template.replace("{most}", `${MOST_WORKERS}`);
  throw new InvalidInputError([
    { path: "workers", code: "range", message, template, values: { most: `${MOST_WORKERS}` } },
  ]);
}

/** A pool of workers. Bad input rejects with an `InvalidInputError`, any other failure with a `PlannerError`. */
export class Planner {
  private readonly pool: SolverWorker[];
  /** The dispatcher's rules have a worker and a module of their own, loaded at their first use. */
  private readonly desk: Remote<DeskCalls>;
  private readonly searches = new Map<number, RunningSearch>();
  private lastId = 0;
  /** Drawn ahead, since a busy worker would keep a search waiting for it. */
  private nextSeed?: number;

  private constructor(workers: number, options: PlannerOptions) {
    const program = { workerUrl: options.workerUrl ?? workerUrl, wasmUrl: options.wasmUrl ?? wasmUrl };
    this.desk = new Remote(locate("desk", { workerUrl: deskWorkerUrl, wasmUrl: deskWasmUrl }, options));
    this.pool = Array.from({ length: workers }, () => {
      const worker: SolverWorker = new Remote(program);
      worker.onEvent = (event) => this.searches.get(event.id)?.hear(worker, event);
      return worker;
    });
  }

  /** Starts the workers, and resolves when all are ready. */
  static async create(options: PlannerOptions = {}): Promise<Planner> {
    const workers = options.workers ?? Math.max(1, Math.min(spareCores(), MOST_DEFAULT_WORKERS));
    const planner = new Planner(checkedWorkers(workers), options);
    try {
      [planner.nextSeed] = await Promise.all(planner.pool.map((worker) => worker.call("randomSeed")));
      return planner;
    } catch (error) {
      planner.dispose();
      throw error;
    }
  }

  /** How many workers it has. */
  get workers(): number {
    return this.pool.length;
  }

  /** Finds a plan. Searches may overlap; they then share the workers. */
  async solve(problem: ProblemInput, options: SolveOptions = {}): Promise<Plan> {
    const calledAt = Date.now();
    const allowed = checkedWorkers(options.workers ?? this.workers);
    const isShort = (options.seconds ?? Infinity) < SHORTEST_SHARED_SECONDS;
    const isShared = (options.algorithm ?? "hpso-plus") === "hpso-plus" && !isShort;
    const sent = toSend(problem);
    const team = this.idlestFirst(sent).slice(0, isShared ? allowed : 1);
    const seed = options.seed ?? (team.length > 1 ? await this.takeSeed() : undefined);
    const id = ++this.lastId;
    const search = new RunningSearch(id, team, problem, options);
    search.start(sent, seed, calledAt);
    this.searches.set(id, search);
    return search.result.finally(() => this.searches.delete(id));
  }

  /** Every error in a problem; none if it can be solved. */
  async validate(problem: unknown): Promise<InputError[]> {
    return this.idlest().call("validate", toSend(problem).text);
  }

  /** The checked problem, with clock times such as "06:30" turned into minutes. */
  async normalize(problem: unknown): Promise<Problem> {
    const sent = toSend(problem);
    return withTables(JSON.parse(await this.idlest().call("normalize", sent.text)), sent);
  }

  /** The Voronoi cell of each center, and the center of each field. */
  async partition(problem: ProblemInput): Promise<Partition> {
    return JSON.parse(await this.idlest().call("partition", toSend(problem).text));
  }

  /** Prices a plan afresh and lists the limits that it breaks. */
  async evaluate(problem: ProblemInput, plan: PlanInput): Promise<Evaluation> {
    const sent = toSend(problem);
    return JSON.parse(await callWith(this.idlest(sent), sent, "evaluate", sent.text, toJson(plan)));
  }

  /** Makes up a problem; the same options give the same one. */
  async generate(options: GenerateOptions): Promise<Problem> {
    return JSON.parse(await this.idlest().call("generate", toJson(options)));
  }

  /** The state of the work on each field. */
  async tasks(problem: ProblemInput, plan: PlanInput, { now }: AtTime = {}): Promise<Task[]> {
    return this.askDesk("tasks", problem, toJson(plan), now);
  }

  /** What differs between two plans, field by field. */
  async changes(before: PlanInput, after: PlanInput): Promise<Change[]> {
    return JSON.parse(await this.desk.call("changes", toJson(before), toJson(after)));
  }

  /** The edits that would let an unserved field be served. */
  async remedies(
    problem: ProblemInput,
    plan: PlanInput,
    field: string,
    { now }: AtTime = {},
  ): Promise<Remedy[]> {
    return this.askDesk("remedies", problem, toJson(plan), `${field}`, now);
  }

  /** The problem with a remedy applied. */
  async applyRemedy(problem: ProblemInput, remedy: Remedy): Promise<Problem> {
    return this.askDesk("applyRemedy", problem, toJson(remedy));
  }

  /** The plan with one stop moved, priced afresh. */
  async moveStop(
    problem: ProblemInput,
    plan: PlanInput,
    move: StopMove,
    { now }: AtTime = {},
  ): Promise<Evaluation> {
    return this.askDesk("moveStop", problem, toJson(plan), toJson(move), now);
  }

  /** The problem with a day called off, and its work moved to the next. */
  async rainOff(problem: ProblemInput, plan: PlanInput, day: number, { now }: AtTime = {}): Promise<Problem> {
    return this.askDesk("rainOff", problem, toJson(plan), day, now);
  }

  /** The problem with a center, a machine or a field added, renamed or removed, and all that follows from it. */
  async edit(problem: ProblemInput, edit: Edit): Promise<Problem> {
    return this.askDesk("edit", problem, toJson(edit));
  }

  /** The same with a plan, whose ids follow. A machine that has begun work is not removed. */
  async editPlanned(
    problem: ProblemInput,
    plan: PlanInput,
    edit: Edit,
    { now }: AtTime = {},
  ): Promise<Update> {
    return this.askDesk("editPlanned", problem, toJson(plan), toJson(edit), now);
  }

  /** The problem with what has happened written into it, and the plan to search on from. */
  async record(
    problem: ProblemInput,
    plan: PlanInput,
    event: DayEvent,
    { now }: AtTime = {},
  ): Promise<Update> {
    return this.askDesk("record", problem, toJson(plan), toJson(event), now);
  }

  /** The default prices and machine, and what the statuses mean for planning. */
  async rules(): Promise<Rules> {
    return JSON.parse(await this.desk.call("rules"));
  }

  /** For each location, the estimated km by road to each center, field and station. */
  async estimateRoads(problem: ProblemInput, locations: Location[]): Promise<number[][]> {
    return JSON.parse(await this.desk.call("estimateRoads", toSend(problem).text, toJson(locations)));
  }

  /** The rows of `distancesKm` that hold such estimates. */
  async estimatedPlaces(problem: ProblemInput): Promise<number[]> {
    return this.askDesk("estimatedPlaces", problem);
  }

  /** Ends the workers. Open and later calls reject. */
  dispose(): void {
    for (const worker of [...this.pool, this.desk]) worker.dispose();
  }

  /** A call of the desk that takes a problem. If the answer is a problem or has one, that keeps its road tables. */
  private async askDesk<Name extends keyof DeskCalls>(
    name: Name,
    problem: ProblemInput,
    ...rest: Rest<DeskCalls[Name]>
  ) {
    const sent = toSend(problem);
    const args = [sent.text, ...rest] as unknown as Parameters<DeskCalls[Name]>;
    const answer = JSON.parse((await callWith(this.desk, sent, name, ...args)) as string);
    const changed = answer.problem ?? answer;
    if (changed.centers) withTables(changed, sent);
    return answer;
  }

  private idlestFirst(sent?: Sent): SolverWorker[] {
    const cells = sent?.tables?.reduce((sum, table) => sum + (table?.size ?? 0) ** 2, 0) ?? 0;
    const usable = Math.max(1, Math.min(this.workers, MOST_TABLE_CELLS / cells));
    return this.pool.slice(0, usable).sort((a, b) => a.load - b.load);
  }

  private idlest(sent?: Sent): SolverWorker {
    return this.idlestFirst(sent)[0] as SolverWorker;
  }

  private async takeSeed(): Promise<number> {
    const ready = this.nextSeed;
    this.nextSeed = undefined;
    const draw = () => this.idlest().call("randomSeed");
    // A failure here also fails the search, which reports it.
    draw().then(
      (seed) => {
        this.nextSeed = seed;
      },
      () => {},
    );
    return ready ?? draw();
  }
}

/** Starts a planner, in a browser or in Node. */
export const createPlanner = Planner.create;
