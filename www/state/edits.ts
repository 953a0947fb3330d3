/** Edits as pure functions. What they leave alone keeps its identity, so undo steps share their memory. */

import type { Field, List, Problem } from "../../js/api/types.ts";
import { fieldsById, ordersOn } from "./lookup.ts";
import type { Location, Place } from "./state.ts";

export type Item<L extends List> = NonNullable<Problem[L]>[number];

/** `item` with the keys of `patch`. An undefined value removes its key. */
export function patched<T extends object>(item: T, patch: Partial<T>): T {
  return Object.fromEntries(
    Object.entries({ ...item, ...patch }).filter(([, value]) => value !== undefined),
  ) as T;
}

/** Changes one item, but not its id: see `changeItem`. */
export function change<L extends List>(
  problem: Problem,
  list: L,
  id: string,
  patch: Partial<Item<L>>,
): Problem {
  return changeMany(problem, list, new Set([id]), () => patch);
}

export function changeMany<L extends List>(
  problem: Problem,
  list: L,
  ids: ReadonlySet<string>,
  patchFor: (item: Item<L>) => Partial<Item<L>>,
): Problem {
  const changed = (item: Item<L>) => (ids.has(item.id) ? patched(item, patchFor(item)) : item);
  return { ...problem, [list]: ((problem[list] ?? []) as Item<L>[]).map(changed) };
}

/** The ids of what moves with a place, its own among them: all orders on a field, or those that share its gate. */
export function movingWith(problem: Problem, { kind, id, isGate }: Place): ReadonlySet<string> {
  const field = kind === "field" ? fieldsById(problem).get(id) : undefined;
  if (!field) return new Set([id]);
  const orders = ordersOn(problem, field).filter(({ gate }) => !isGate || `${gate}` === `${field.gate}`);
  return new Set(orders.map((order) => order.id));
}

export function withGate(problem: Problem, id: string, gate: Location | undefined): Problem {
  const ids = movingWith(problem, { kind: "field", id, isGate: true });
  return changeMany(problem, "fields", ids, () => ({ gate }));
}

/** A field takes its gate along, unless it has a boundary, which stays where it is and keeps the gate. */
export function movedTo(
  problem: Problem,
  place: Place,
  location: Location,
  ids = movingWith(problem, place),
): Problem {
  if (place.kind !== "field") return change(problem, `${place.kind}s`, place.id, { location });
  return changeMany(problem, "fields", ids, (field): Partial<Field> => {
    const { gate, boundary } = field;
    if (place.isGate) return { gate: location };
    if (!gate || boundary) return { location };
    const along = (axis: 0 | 1) => Number((gate[axis] + location[axis] - field.location[axis]).toFixed(7));
    return { location, gate: [along(0), along(1)] };
  });
}
