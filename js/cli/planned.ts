// What the commands share that start from a problem and its plan.
import { type Arguments, type Flags, readText } from "./command.ts";

export const nowFlag: Flags = {
  now: ["TIME", "Minutes or 11:00. Default: the time that the plan was made from"],
};

/** The problem and the plan, the arguments after them, and the time of `--now`. */
export async function inputs<const Names extends string[]>(args: Arguments, ...names: Names) {
  const [problem, plan, ...rest] = args.expect("PROBLEM.json", "PLAN.json", ...names);
  return {
    problem: await readText(problem),
    plan: await readText(plan),
    rest,
    at: { now: args.minutes("now") },
  };
}
