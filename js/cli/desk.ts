// The dispatcher's commands.
import { type Command, readText, UsageError, withPlanner } from "./command.ts";
import { inputs, nowFlag } from "./planned.ts";

const tasks: Command = {
  usage: ["PROBLEM.json PLAN.json [FLAGS]"],
  flags: nowFlag,
  async run(args) {
    const { problem, plan, at } = await inputs(args);
    return withPlanner((planner) => planner.tasks(problem, plan, at));
  },
};

const changes: Command = {
  usage: ["BEFORE.json AFTER.json"],
  async run(args) {
    const [before, after] = args.expect("BEFORE.json", "AFTER.json");
    return withPlanner(async (planner) => planner.changes(await readText(before), await readText(after)));
  },
};

const remedies: Command = {
  usage: ["PROBLEM.json PLAN.json FIELD [FLAGS]"],
  flags: { apply: ["ACTION", "Print the problem with this remedy applied, such as split"], ...nowFlag },
  async run(args) {
    const { problem, plan, rest, at } = await inputs(args, "FIELD");
    return withPlanner(async (planner) => {
      const offered = await planner.remedies(problem, plan, rest[0], at);
      if (!args.has("apply")) return offered;
      const remedy = offered.find(({ action }) => action === args.text("apply"));
      if (remedy) return planner.applyRemedy(problem, remedy);
      const actions = offered.map(({ action }) => action).join(", ") || "none";
      throw new UsageError(`"${args.text("apply")}" is no remedy for ${rest[0]}. Its remedies: ${actions}.`);
    });
  },
};

const move: Command = {
  usage: ["PROBLEM.json PLAN.json FIELD MACHINE [FLAGS]"],
  flags: {
    unit: ["N", "Default 1"],
    day: ["N", "Default: the day that the field has"],
    position: ["N", "Its place among the stops, from 1. Default: the cheapest"],
    piece: ["N", "Which stop of a field in pieces, from 1 in the plan's order"],
    ...nowFlag,
  },
  async run(args) {
    const { problem, plan, rest, at } = await inputs(args, "FIELD", "MACHINE");
    const [field, machine] = rest;
    const move = {
      field,
      machine,
      unit: args.number("unit"),
      day: args.number("day"),
      position: args.number("position"),
      piece: args.number("piece"),
    };
    return withPlanner((planner) => planner.moveStop(problem, plan, move, at));
  },
};

const rain: Command = {
  usage: ["PROBLEM.json PLAN.json [FLAGS]"],
  flags: { day: ["N", "The day that is called off. Default 1"], ...nowFlag },
  async run(args) {
    const { problem, plan, at } = await inputs(args);
    return withPlanner((planner) => planner.rainOff(problem, plan, args.number("day") ?? 1, at));
  },
};

export const commands = { tasks, changes, remedies, move, rain };
