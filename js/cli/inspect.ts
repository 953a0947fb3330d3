// The commands that need no search.
import type { GenerateOptions } from "../api/types.ts";
import { type Command, readText, withPlanner } from "./command.ts";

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
  async run(args) {
    const [problem, plan] = args.expect("PROBLEM.json", "PLAN.json");
    return withPlanner(async (planner) => planner.evaluate(await readText(problem), await readText(plan)));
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
    family: ["F", "farm (default), tight or campaign"],
    centers: ["N", "Default 10"],
    fields: ["N", "Default 120"],
    days: ["N", "The length of a campaign"],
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
