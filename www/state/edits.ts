/** Edits as pure functions. What they leave alone keeps its identity, so undo steps share their memory. */

import type { Center, Field, Machine, Problem } from "../../js/api/types.ts";
import type { Location } from "./state.ts";

export type List = "fields" | "centers" | "machines";
type Item<L extends List> = Problem[L][number];

/** `item` with the keys of `patch`. An undefined value removes its key. */
export function patched<T extends object>(item: T, patch: Partial<T>): T {
  return Object.fromEntries(
    Object.entries({ ...item, ...patch }).filter(([, value]) => value !== undefined),
  ) as T;
}

function repin(fields: Field[], from: (id: string) => boolean, pinnedTo: string | undefined) {
  return fields.map((field) =>
    field.pinnedTo !== undefined && from(field.pinnedTo) ? patched(field, { pinnedTo }) : field,
  );
}

/** Changes one item. Whatever names it by id follows a change of id. */
export function change<L extends List>(
  problem: Problem,
  list: L,
  id: string,
  patch: Partial<Item<L>>,
): Problem {
  const items = (problem[list] as Item<L>[]).map((item) => (item.id === id ? patched(item, patch) : item));
  const next: Problem = { ...problem, [list]: items };
  const renamed = patch.id;
  if (renamed === undefined || renamed === id) return next;
  if (list === "machines") next.fields = repin(next.fields, (pin) => pin === id, renamed);
  if (list === "centers") {
    next.machines = next.machines.map((machine) =>
      machine.center === id ? { ...machine, center: renamed } : machine,
    );
  }
  return next;
}

export function add<L extends List>(problem: Problem, list: L, item: Item<L>): Problem {
  return { ...problem, [list]: [...problem[list], item] };
}

/** Removes items. A center takes its machines with it, and a machine its pins. */
export function remove(problem: Problem, list: List, ids: readonly string[]): Problem {
  const gone = new Set(ids);
  const next: Problem = { ...problem, [list]: problem[list].filter(({ id }) => !gone.has(id)) };
  if (list === "machines") next.fields = repin(next.fields, (pin) => gone.has(pin), undefined);
  if (list !== "centers") return next;
  const homeless = next.machines.filter(({ center }) => gone.has(center)).map(({ id }) => id);
  return remove(next, "machines", homeless);
}

/** An id such as `F121` that none of the items has. */
export function freshId(items: readonly { id: string }[], prefix: string) {
  const taken = new Set(items.map(({ id }) => id));
  let count = items.length + 1;
  while (taken.has(prefix + count)) count++;
  return prefix + count;
}

/** A field like the last one, since orders in a season are much alike. */
export function newField(problem: Problem, location: Location): Field {
  const {
    areaHa = 2,
    durationMin,
    earliest,
    latest,
    operation,
  } = problem.fields.at(-1) ?? ({} as Partial<Field>);
  const rated = problem.machines.every(({ workRateHaPerH }) => workRateHaPerH !== undefined);
  const field: Field = { id: freshId(problem.fields, "F"), location, areaHa };
  return patched(field, {
    durationMin: rated ? undefined : (durationMin ?? 30),
    earliest,
    latest,
    operation,
  });
}

export function newCenter(problem: Problem, location: Location): Center {
  return { id: freshId(problem.centers, "C"), location };
}

/** A machine like the last one, or a modest combine if it is the first. */
export function newMachine(problem: Problem, center: string): Machine {
  const id = freshId(problem.machines, "M");
  const last = problem.machines.at(-1);
  if (!last) return { id, center, speedKmh: 25, workRateHaPerH: 2, startCost: 30, shift: [360, 1200] };
  return patched(last, { id, center, name: undefined, outages: undefined, meta: undefined });
}
