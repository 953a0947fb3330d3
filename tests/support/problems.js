import { readFileSync } from "node:fs";

/** A fresh copy of the examples' problem: two centers, eight fields, clock times. */
export function smallProblem() {
  return JSON.parse(readFileSync(new URL("../../examples/problem.json", import.meta.url), "utf8"));
}

/** A plan less the one figure that differs from run to run. */
export function timeless(plan) {
  return { ...plan, search: { ...plan.search, seconds: 0 } };
}

/** The ids of the fields on a plan's routes, sorted. */
export function servedFields(plan) {
  return plan.routes.flatMap((route) => route.stops.map((stop) => stop.field)).sort();
}
