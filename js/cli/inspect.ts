// The commands that need no search.
import type { GenerateOptions } from "../api/types.ts";
import { type Command, readText, withPlanner } from "./command.ts";
import { showSummary, summaryFlags } from "./summary.ts";

const validate: Command = {
  usage: ["PROBLEM.json"],
  async run(args) {
    const problem = await readText(args.expect("PROBLEM.json")[0]);
    const errors = await withPlanner((planner) => planner.validate(problem));
    if (errors.length > 0) process.exitCode = 2;
    return errors;
  },
};

const evaluate: Command = {
  usage: ["PROBLEM.json PLAN.json"],
  flags: summaryFlags,
  async run(args) {
    const [problemPath, planPath] = args.expect("PROBLEM.json", "PLAN.json");
    const [problem, given] = [await readText(problemPath), await readText(planPath)];
    const plan = await withPlanner((planner) => planner.evaluate(problem, given));
    showSummary(args, problem, plan);
    return plan;
  },
};

const partition: Command = {
  usage: ["PROBLEM.json"],
  async run(args) {
    const problem = await readText(args.expect("PROBLEM.json")[0]);
    return withPlanner((planner) => planner.partition(problem));
  },
};

const generate: Command = {
  usage: ["[FLAGS]"],
  flags: {
    family: ["F", "farm (default), tight, campaign, harvest, migration, spraying or hay"],
    centers: ["N", "Default 10"],
    fields: ["N", "Default 120"],
    days: ["N", "Default: 3 for campaign, 7 for harvest and hay, 12 for migration, else 1"],
    seed: ["N", "Default 1"],
  },
  async run(args) {
    args.expect();
    const options = {
      family: args.text("family") as GenerateOptions["family"],
      centers: args.number("centers") ?? 10,
      fields: args.number("fields") ?? 120,
      days: args.number("days"),
      seed: args.number("seed") ?? 1,
    };
    return withPlanner((planner) => planner.generate(options));
  },
};

export const commands = { validate, evaluate, partition, generate };
