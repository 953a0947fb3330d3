// A plan in a few lines, for the person at the terminal.
import type { ProblemInput } from "../api/inputs.ts";
import type { Evaluation, Plan, Problem, Route } from "../api/types.ts";
import { type Arguments, type Flags, showProgress } from "./command.ts";

export const summaryFlags: Flags = {
  summary: ["", "Sum the plan up on standard error, also when that is no terminal"],
};

const DAY_MIN = 1440;

const sum = (numbers: number[]) => numbers.reduce((total, number) => total + number, 0);
const rounded = (number: number) => Number(number.toFixed(2));
const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;

function activeMin({ departure, return: back, pauses = [] }: Route): number {
  return back - departure - sum(pauses.map(([from, to]) => to - from));
}

/** When the last work ends. A drive home may follow on the next day. */
function finish(firstDay: string | undefined, { routes }: Plan): string[] {
  const ends = routes.flatMap(({ stops }) => stops.map(({ end }) => Math.round(end)));
  if (ends.length === 0) return [];
  const end = ends.reduce((last, time) => Math.max(last, time));
  const [date, time] =
    new Date(Date.parse(firstDay ?? "1970-01-01") + end * 60_000).toJSON()?.split("T") ?? [];
  const day = `day ${Math.floor(end / DAY_MIN) + 1}`;
  return [
    `Finished on ${firstDay && date ? `${date} (${day})` : day}${time ? ` at ${time.slice(0, 5)}` : ""}`,
  ];
}

function summary(problem: Problem, plan: Plan | Evaluation): string[] {
  const { routes, unserved, cost } = plan;
  const served = new Set(routes.flatMap(({ stops }) => stops.map(({ field }) => field)));
  const areas = new Map((problem.fields ?? []).map(({ id, areaHa }) => [id, areaHa]));
  const left = (["unserved", "declined"] as const).flatMap((word) => {
    const fields = unserved.filter(({ reason }) => (reason === "declined") === (word === "declined"));
    const area = rounded(sum(fields.map(({ field }) => areas.get(field) ?? 0)));
    return fields.length > 0 ? [`${area} ha ${word} in ${counted(fields.length, "field")}`] : [];
  });
  const machines = [...new Set(routes.map(({ machine }) => machine))].map((id) => {
    const own = routes.filter(({ machine }) => machine === id);
    return `  ${id}: ${rounded(sum(own.map(activeMin)) / 60)} h on ${counted(own.length, "route")}`;
  });
  const broken = "violations" in plan ? plan.violations.length : 0;
  return [
    [
      `${rounded(sum(routes.map(({ areaHa }) => areaHa)))} ha served in ${counted(served.size, "field")}`,
      ...left,
    ].join("; "),
    ...finish(problem.firstDay, plan),
    `Cost ${cost.total.toFixed(2)}${broken > 0 ? `, with ${counted(broken, "broken limit")}` : ""}`,
    ...machines,
  ];
}

/** The problem is one that the planner has taken. */
export function showSummary(args: Arguments, problem: ProblemInput, plan: Plan | Evaluation): void {
  if (!process.stderr.isTTY && !args.has("summary")) return;
  showProgress("");
  const lines = summary(typeof problem === "string" ? JSON.parse(problem) : problem, plan);
  process.stderr.write(`${lines.join("\n")}\n`);
}
