// A plan in a few lines, for the person at the terminal.
import type { ProblemInput } from "../api/inputs.ts";
import {
  activeMin,
  declinedOf,
  fieldCount,
  finishOf,
  isStraight,
  refillsOf,
  sum,
  tanksHoldArea,
  UNITS_PER_HA,
  unservedOf,
} from "../api/totals.ts";
import type { Evaluation, Plan, Problem, Route } from "../api/types.ts";
import { type Arguments, type Flags, showProgress } from "./command.ts";

export const summaryFlags: Flags = {
  summary: ["", "Sum the plan up on standard error, also when that is no terminal"],
};

const DAY_MIN = 1440;
/** More refills than this are only summed up, by station. */
const MOST_REFILLS_LISTED = 20;

const rounded = (number: number) => Number(number.toFixed(2));
const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;

const clock = (minutes: number) => new Date(Math.round(minutes) * 60_000).toJSON()?.slice(11, 16);

function finish(firstDay: string | undefined, plan: Plan): string[] {
  const last = finishOf(plan);
  if (last === undefined) return [];
  const end = Math.round(last);
  const [date, time] =
    new Date(Date.parse(firstDay ?? "1970-01-01") + end * 60_000).toJSON()?.split("T") ?? [];
  const day = `day ${Math.floor(end / DAY_MIN) + 1}`;
  return [
    `Finished on ${firstDay && date ? `${date} (${day})` : day}${time ? ` at ${time.slice(0, 5)}` : ""}`,
  ];
}

/** The refills by station, each with its machine and its time if they are few. */
function refills(problem: Problem, routes: Route[], area: (hectares: number[]) => string): string[] {
  const all = routes.flatMap((route) => refillsOf(route).map((refill) => ({ ...route, ...refill })));
  const amountOf = tanksHoldArea(problem) ? area : (amounts: number[]) => rounded(sum(amounts));
  return [...new Set(all.map(({ station }) => station))].flatMap((id) => {
    const own = all.filter(({ station }) => station === id).sort((a, b) => a.arrival - b.arrival);
    const lines = (all.length > MOST_REFILLS_LISTED ? [] : own).map(({ machine, unit, arrival, amount }) => {
      const day = Math.floor(Math.round(arrival) / DAY_MIN) + 1;
      const time = `${day > 1 || (problem.days ?? 1) > 1 ? `day ${day} ` : ""}${clock(arrival)}`;
      return `  ${time} ${machine} #${unit}: ${amountOf([amount])}`;
    });
    const total = amountOf(own.map(({ amount }) => amount));
    return [`${counted(own.length, "refill")} at ${id}, ${total} in all`, ...lines];
  });
}

function summary(problem: Problem, plan: Plan | Evaluation): string[] {
  const { routes, cost } = plan;
  const areas = new Map((problem.fields ?? []).map(({ id, areaHa }) => [id, areaHa]));
  const { areaUnit = "ha" } = problem;
  const area = (hectares: number[]) =>
    `${rounded(sum(hectares) * UNITS_PER_HA[areaUnit])} ${areaUnit === "acre" ? "acres" : areaUnit}`;
  const left = Object.entries({ unserved: unservedOf(plan), declined: declinedOf(plan) }).flatMap(
    ([word, fields]) => {
      const all = area(fields.map(({ field }) => areas.get(field) ?? 0));
      return fields.length > 0 ? [`${all} ${word} in ${counted(fields.length, "field")}`] : [];
    },
  );
  const machines = [...new Set(routes.map(({ machine }) => machine))].map((id) => {
    const own = routes.filter(({ machine }) => machine === id);
    return `  ${id}: ${rounded(sum(own.map(activeMin)) / 60)} h on ${counted(own.length, "route")}`;
  });
  const broken = "violations" in plan ? plan.violations.length : 0;
  return [
    [
      `${area(routes.map(({ areaHa }) => areaHa))} served in ${counted(fieldCount(routes), "field")}`,
      ...left,
    ].join("; "),
    ...finish(problem.firstDay, plan),
    `Cost ${cost.total.toFixed(2)}${broken > 0 ? `, with ${counted(broken, "broken limit")}` : ""}`,
    ...(isStraight(problem) ? [`${rounded(plan.km)} km, a straight-line estimate`] : []),
    ...machines,
    ...refills(problem, routes, area),
  ];
}

/** The problem is one that the planner has taken. */
export function showSummary(args: Arguments, problem: ProblemInput, plan: Plan | Evaluation): void {
  if (!process.stderr.isTTY && !args.has("summary")) return;
  showProgress("");
  const lines = summary(typeof problem === "string" ? JSON.parse(problem) : problem, plan);
  process.stderr.write(`${lines.join("\n")}\n`);
}
