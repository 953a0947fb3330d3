/** Finds things by id. Problems and plans never change in place, so each index is built once. */

import type { Plan, Problem, Route, Stop } from "../../js/api/types.ts";
import type { RouteKey, Target } from "./state.ts";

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
}

const visitsByField = cached((plan: Plan) => {
  const found = new Map<string, Visit[]>();
  for (const route of plan.routes) {
    for (const stop of route.stops)
      found.set(stop.field, [...(found.get(stop.field) ?? []), { route, stop }]);
  }
  for (const visits of found.values()) visits.sort((a, b) => a.stop.start - b.stop.start);
  return found;
});

/** The stops at a field, the earliest first: one, or one for each of its pieces. */
export function visitsTo(plan: Plan | undefined, field: string): Visit[] {
  return (plan && visitsByField(plan).get(field)) ?? [];
}

/** The chosen piece of a field, or else its first. */
export function findVisit(
  plan: Plan | undefined,
  { id, on }: { id: string; on?: RouteKey },
): Visit | undefined {
  const visits = visitsTo(plan, id);
  return visits.find(({ route }) => sameRoute(route, on)) ?? visits[0];
}

export const routeKey = ({ machine, unit, day }: RouteKey): RouteKey => ({ machine, unit, day });

export function routeTarget(route: RouteKey): Target {
  return { kind: "route", ...routeKey(route) };
}

export function stopTarget({ route, stop }: Visit): Target {
  return { kind: "field", id: stop.field, ...(stop.areaHa !== undefined && { on: routeKey(route) }) };
}

export function sameRoute(a: RouteKey, b: RouteKey | undefined) {
  return a.machine === b?.machine && a.unit === b.unit && a.day === b.day;
}

/** The pieces of a field are all the same target. */
export function sameTarget(a: Target | undefined, b: Target | undefined) {
  if (!a || !b) return a === b;
  if (a.kind === "route") return b.kind === "route" && sameRoute(a, b);
  return a.kind === b.kind && a.id === b.id;
}

/** The route that a target is, or that serves it if it is a field. */
export function findRoute(plan: Plan | undefined, target: Target | undefined): Route | undefined {
  if (target?.kind === "field") return findVisit(plan, target)?.route;
  return target?.kind === "route" ? plan?.routes.find((route) => sameRoute(route, target)) : undefined;
}

const unservedByField = cached((plan: Plan) => new Map(plan.unserved.map((entry) => [entry.field, entry])));

/** Why a field is on no route, if it is unserved or declined. */
export const reasonFor = (plan: Plan | undefined, field: string) => plan && unservedByField(plan).get(field);

export function exists(problem: Problem, target: Target) {
  if (target.kind === "route") return machinesById(problem).has(target.machine);
  return { field: fieldsById, center: centersById, machine: machinesById }
    [target.kind](problem)
    .has(target.id);
}
