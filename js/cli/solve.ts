import type { ProblemInput } from "../api/inputs.ts";
import { decodeJson } from "../api/json.ts";
import type { Progress, SolveOptions } from "../api/search.ts";
import type { Algorithm, Regions } from "../api/types.ts";
import {
  type Arguments,
  type Command,
  type Flags,
  readBytes,
  readText,
  showProgress,
  withPlanner,
} from "./command.ts";
import { compileSolver } from "./engine.ts";
import { problemFlags, problemFromFlags } from "./import.ts";
import { showSummary, summaryFlags } from "./summary.ts";

/** The flags of a search, whatever its algorithm. */
export const searchFlags: Flags = {
  seconds: ["S", "Time budget. Default: grows with the problem"],
  iterations: ["N", "A budget in iterations instead, which repeats exactly by seed and workers"],
  seed: ["N", "Default: random; the plan reports it"],
  workers: ["N", "Default: one for each core, 4 at most"],
  regions: ["R", "strict: serve each field from its nearest center; open: routes may cross"],
  "swarm-max": ["N", "The swarm's size at the first iteration"],
  "swarm-min": ["N", "The swarm's size at the last iteration"],
  w: ["X", "A constant inertia weight"],
  c1: ["X", "A constant weight of a particle's own best"],
  c2: ["X", "A constant weight of the swarm's best"],
  "no-crossover": ["", "Turn off the crossover of hpso-plus"],
};

/** What `searchFlags` say, less `--workers`. The solver checks the values. */
export function searchOptions(args: Arguments): SolveOptions {
  return {
    seconds: args.number("seconds"),
    iterations: args.number("iterations"),
    seed: args.number("seed"),
    regions: args.text("regions") as Regions | undefined,
    swarmMax: args.number("swarm-max"),
    swarmMin: args.number("swarm-min"),
    w: args.number("w"),
    c1: args.number("c1"),
    c2: args.number("c2"),
    crossover: args.has("no-crossover") ? false : undefined,
  };
}

const PROGRESS_EVERY_SECONDS = 0.1;

function progressLine(): (progress: Progress) => void {
  let due = 0;
  return ({ seconds, iteration, bestCost, unserved }) => {
    if (seconds < due) return;
    due = seconds + PROGRESS_EVERY_SECONDS;
    const left = unserved > 0 ? `, ${unserved} unserved` : "";
    showProgress(`${seconds.toFixed(1)} s, iteration ${iteration}: cost ${bestCost.toFixed(2)}${left}`);
  };
}

/** On a terminal, progress is shown, and Ctrl-C ends the search with its best plan. */
function onTerminal(): SolveOptions {
  if (!process.stderr.isTTY) return {};
  const stop = new AbortController();
  process.once("SIGINT", () => stop.abort());
  return { signal: stop.signal, onProgress: progressLine() };
}

/** A JSON problem goes to the solver as it is. Anything else needs the readers of users' files. */
async function readProblem(args: Arguments): Promise<ProblemInput> {
  if (Object.keys(problemFlags).some((flag) => args.has(flag))) return problemFromFlags(args);
  const [path] = args.expect("PROBLEM.json");
  if (path === "-" || /\.json$/i.test(path)) return readText(path);
  const text = /\.geojson$/i.test(path) ? undefined : decodeJson(await readBytes(path));
  return text !== undefined && /^\s*\{/.test(text) ? text : problemFromFlags(args);
}

const solve: Command = {
  usage: [
    "PROBLEM.json [FLAGS]",
    "WORKBOOK|BENCHMARK [FLAGS]",
    "--fields FILE --centers FILE --machines FILE [FLAGS]",
  ],
  flags: {
    algorithm: ["A", "hpso-plus (default), hpso, pso, ga, gpso or pso-ga"],
    ...searchFlags,
    start: ["PLAN.json", "Start from an earlier plan"],
    now: ["MINUTES", "With --start: keep what was begun before this time, such as 660 or 11:00"],
    "change-cost": ["X", "With --start: what the search counts for each field that changes machine or day"],
    ...summaryFlags,
    ...problemFlags,
  },
  async run(args) {
    const start = args.text("start");
    const options: SolveOptions = {
      ...searchOptions(args),
      algorithm: args.text("algorithm") as Algorithm | undefined,
      now: args.minutes("now"),
      changeCost: args.number("change-cost"),
      start: start === undefined ? undefined : await readText(start),
    };
    const workers = args.number("workers");
    const problem = await readProblem(args);
    await compileSolver();
    const plan = await withPlanner((planner) => planner.solve(problem, { ...options, ...onTerminal() }), {
      workers,
    });
    showSummary(args, problem, plan);
    return plan;
  },
};

export const commands = { solve };
