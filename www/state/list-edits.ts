/** Adds, renames and removes centers, machines and fields. What follows from that is the planner's to say. */

import { toJson } from "../../js/api/json.ts";
import type { Edit, Field, List, Problem } from "../../js/api/types.ts";
import { change, type Item, patched } from "./edits.ts";
import { fieldsById } from "./lookup.ts";
import { fieldText, solverText } from "./solver-text.ts";
import type { EditOptions, Store } from "./store.ts";

/** Only what the solver reads makes the trip to the worker. A field that comes back the same keeps its identity. */
export async function edited(store: Store, problem: Problem, edit: Edit): Promise<Problem> {
  const text = solverText({ ...problem, distancesKm: undefined });
  const { centers, machines, fields } = await (await store.planner()).edit(text, edit);
  const whole = (field: Field, index: number) => {
    const old = edit.action === "rename" ? problem.fields[index] : fieldsById(problem).get(field.id);
    if (old && fieldText(old) === toJson(field)) return old;
    return patched(field, { boundary: old?.boundary, meta: old?.meta });
  };
  return { ...problem, centers, machines, fields: fields.map(whole) };
}

/** Changes one item, which may include its id. */
export function changeItem<L extends List>(
  store: Store,
  list: L,
  id: string,
  patch: Partial<Item<L>>,
  options?: EditOptions,
) {
  const to = patch.id ?? id;
  return store.edit((problem) => {
    const next = change(problem, list, id, { ...patch, id });
    return to === id ? next : edited(store, next, { action: "rename", list, id, to });
  }, options);
}

export function removeItem(store: Store, list: List, id: string) {
  // A key that is held down asks again before the first answer.
  const isThere = (problem: Problem) => problem[list].some((item) => item.id === id);
  return store.edit((problem) =>
    isThere(problem) ? edited(store, problem, { action: "remove", list, id }) : problem,
  );
}

async function addAndSelect(store: Store, kind: "field" | "center" | "machine", edit: Edit) {
  const errors = await store.edit((problem) => edited(store, problem, edit));
  const id = store.state.problem[`${kind}s`].at(-1)?.id;
  if (errors.length === 0 && id !== undefined) store.set({ selection: { kind, id } });
}

export async function addField(store: Store) {
  const location = await store.pick(store.t("Choose the new field's place on the map."));
  if (location) await addAndSelect(store, "field", { action: "add-field", location });
}

export async function addCenter(store: Store) {
  const location = await store.pick(store.t("Choose the new center's place on the map."));
  if (location) await addAndSelect(store, "center", { action: "add-center", location });
}

export function addMachine(store: Store, center: string) {
  return addAndSelect(store, "machine", { action: "add-machine", center });
}
