// The commands that change a problem and its plan together.
import { Failure } from "../api/failure.ts";
import { decode } from "../api/links/codec.ts";
import { REPORT } from "../api/links/report.ts";
import { jsonPieces } from "../api/tables/text.ts";
import type { DayEvent, EventAction, List, Update } from "../api/types.ts";
import { type Arguments, type Command, type Flags, save, UsageError, withPlanner } from "./command.ts";
import { inputs, nowFlag } from "./planned.ts";

const shared: Flags = {
  ...nowFlag,
  save: ["", "Write both back to their files, instead of printing {problem, plan}"],
};

async function handOver(args: Arguments, update: Update) {
  if (!args.has("save")) return update;
  const [problem = "-", plan = "-"] = args.positionals;
  if (problem === "-" || plan === "-") throw new UsageError("--save needs two files, not standard input.");
  await save(problem, jsonPieces(update.problem, 2));
  await save(plan, jsonPieces(update.plan, 2));
  return undefined;
}

/** A report holds times from its own first day, so it must be that of the problem. */
async function reportIn(link: string, firstDay: string | undefined): Promise<DayEvent> {
  const refuse = (error: unknown) =>
    Promise.reject(error instanceof Failure ? new UsageError(error.message) : error);
  const { machine, unit, day, stops, ...of } = await decode(REPORT, link.slice(link.indexOf("#"))).catch(
    refuse,
  );
  if (of.firstDay !== firstDay)
    throw new UsageError(
      `The report is of a plan whose first day is ${of.firstDay ?? "not given"}. Name that plan's files.`,
    );
  return { action: "report", machine, unit, day, stops };
}

const record: Command = {
  usage: [
    "PROBLEM.json PLAN.json late|finished|part-done|not-done|confirm|breakdown|rain|roll-on [FLAGS]",
    "PROBLEM.json PLAN.json REPORT-LINK [FLAGS]",
  ],
  flags: {
    machine: ["ID", "The machine that it happened to"],
    unit: ["N", "Default 1"],
    field: ["ID", "The field. Default: that of the unit's last stop to have begun"],
    day: ["N", "The day of the route, or of the rain"],
    start: ["TIME", "When the stop's work started, where a route comes to one field twice"],
    minutes: ["N", "For late: by how much"],
    area: ["HA", "For part-done: the hectares worked"],
    from: ["TIME", "For breakdown and rain: when work stopped. Default: now"],
    to: ["TIME", "For breakdown: when the unit can go on. Default: never"],
    "in-place": ["", "For breakdown: it stays in the field, and goes on there"],
    ...shared,
  },
  async run(args) {
    const { problem, plan, rest, at } = await inputs(args, "EVENT");
    const [action] = rest;
    const given: DayEvent = {
      action: action as EventAction,
      machine: args.text("machine"),
      unit: args.number("unit"),
      field: args.text("field"),
      day: args.number("day"),
      start: args.minutes("start"),
      minutes: args.number("minutes"),
      areaHa: args.number("area"),
      from: args.minutes("from"),
      to: args.minutes("to"),
      inPlace: args.has("in-place"),
    };
    return withPlanner(async (planner) => {
      const isLink = action.includes("#");
      const event = isLink ? await reportIn(action, (await planner.normalize(problem)).firstDay) : given;
      return handOver(args, await planner.record(problem, plan, event, at));
    });
  },
};

const rename: Command = {
  usage: ["PROBLEM.json PLAN.json centers|machines|fields|stations ID NEW-ID [FLAGS]"],
  flags: shared,
  async run(args) {
    const { problem, plan, rest, at } = await inputs(args, "LIST", "ID", "NEW-ID");
    const [list, id, to] = rest;
    const edit = { action: "rename", list: list as List, id, to } as const;
    return handOver(args, await withPlanner((planner) => planner.editPlanned(problem, plan, edit, at)));
  },
};

export const commands = { record, rename };
