/** Edits as pure functions. What they leave alone keeps its identity, so undo steps share their memory. */

import type { List, Problem } from "../../js/api/types.ts";

export type Item<L extends List> = Problem[L][number];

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
  const items = (problem[list] as Item<L>[]).map((item) => (item.id === id ? patched(item, patch) : item));
  return { ...problem, [list]: items };
}
