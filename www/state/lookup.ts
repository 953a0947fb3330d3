/** Finds things by id. Problems and plans never change in place, so each index is built once. */

import type { Plan, Problem, Route, Stop } from "../../js/api/types.ts";
import type { Target } from "./state.ts";

/** Remembers a function's result for as long as its argument lives. */
export function cached<Key extends object, Value>(compute: (key: Key) => Value) {
  const values = new WeakMap<Key, Value>();
  return (key: Key): Value => {
    if (!values.has(key)) values.set(key, compute(key));
    return values.get(key) as Value;
  };
}

const index = cached((items: { id: string }[]) => {
  const found = new Map<string, unknown>();
  for (const item of items) found.set(item.id, item);
  return found;
}) as <Item extends { id: string }>(items: Item[]) => Map<string, Item>;

export const fieldsById = (problem: Problem) => index(problem.fields);
export const centersById = (problem: Problem) => index(problem.centers);
export const machinesById = (problem: Problem) => index(problem.machines);

export interface Visit {
  route: Route;
  stop: Stop;
  /** Counted from 0. */
  position: number;
}

/** Where each served field is in the plan, by the field's id. */
export const visits = cached((plan: Plan) => {
  const found = new Map<string, Visit>();
  for (const route of plan.routes) {
    for (const [position, stop] of route.stops.entries()) found.set(stop.field, { route, stop, position });
  }
  return found;
});

export function routeTarget({ machine, unit, day }: Pick<Route, "machine" | "unit" | "day">): Target {
  return { kind: "route", machine, unit, day };
}

export function sameTarget(a: Target | undefined, b: Target | undefined) {
  if (!a || !b) return a === b;
  if (a.kind === "route")
    return b.kind === "route" && a.machine === b.machine && a.unit === b.unit && a.day === b.day;
  return a.kind === b.kind && a.id === b.id;
}

/** The route that a target is, or that serves it if it is a field. */
export function findRoute(plan: Plan | undefined, target: Target | undefined): Route | undefined {
  if (!plan || !target) return undefined;
  if (target.kind === "field") return visits(plan).get(target.id)?.route;
  return plan.routes.find((route) => sameTarget(routeTarget(route), target));
}

export function exists(problem: Problem, target: Target) {
  if (target.kind === "route") return machinesById(problem).has(target.machine);
  return { field: fieldsById, center: centersById, machine: machinesById }
    [target.kind](problem)
    .has(target.id);
}
