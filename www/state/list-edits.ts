/** Adds, renames and removes centers, machines, fields and stations. What follows from that is the planner's to say. */

import { toJson } from "../../js/api/json.ts";
import { withoutTables } from "../../js/api/roads/places.ts";
import type { Edit, Field, List, Problem } from "../../js/api/types.ts";
import { change, type Item, patched } from "./edits.ts";
import { fieldsById } from "./lookup.ts";
import { fieldText, forSolver } from "./solver-text.ts";
import type { EditOptions, Store } from "./store.ts";

/**
 * Only what the solver reads makes the trip to the worker. This puts the rest back into what has `returned`, and a
 * field that comes back the same keeps its identity.
 */
export function withCarried(problem: Problem, returned: Problem): Problem {
  const { centers, machines, fields, stations, days, daysOff } = returned;
  const whole = (field: Field, index: number) => {
    const hasSameFields = fields.length === problem.fields.length;
    const old = hasSameFields ? problem.fields[index] : fieldsById(problem).get(field.id);
    if (old && fieldText(old) === toJson(field)) return old;
    // A new order that follows another is on the same land.
    const land = old ?? (field.after && fieldsById(problem).get(field.after.field));
    return patched(field, { boundary: land?.boundary, meta: old?.meta });
  };
  return patched(problem, { centers, machines, fields: fields.map(whole), stations, days, daysOff });
}

export async function edited(store: Store, problem: Problem, edit: Edit): Promise<Problem> {
  const text = forSolver(withoutTables(problem));
  return withCarried(problem, await (await store.planner()).edit(text, edit));
}

/** The same with the plan, so that its routes follow a new id and no work that has begun loses its machine. */
async function editedWithPlan(store: Store, problem: Problem, edit: Edit, now: number | undefined) {
  const { plan } = store.state;
  if (!plan || (edit.action === "remove-many" && now === undefined)) return edited(store, problem, edit);
  const update = await (await store.planner()).editPlanned(forSolver(problem), plan, edit, { now });
  return { plan: update.plan, problem: withCarried(problem, update.problem) };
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
  return store.edit((problem, now) => {
    const next = change(problem, list, id, { ...patch, id });
    return to === id ? next : editedWithPlan(store, next, { action: "rename", list, id, to }, now);
  }, options);
}

export const removeItem = (store: Store, list: List, id: string) => removeItems(store, list, [id]);

export async function removeItems(store: Store, list: List, ids: string[]) {
  let text: string | undefined;
  const errors = await store.edit((problem, now) => {
    // A key that is held down asks again before the first answer.
    const wanted = new Set(ids);
    const items = (problem[list] ?? []).filter(({ id }) => wanted.has(id));
    if (items.length === 0) return problem;
    const machines = list === "centers" ? problem.machines.filter(({ center }) => wanted.has(center)) : [];
    text = deleted(store, items, machines.length);
    return editedWithPlan(
      store,
      problem,
      { action: "remove-many", list, ids: items.map(({ id }) => id) },
      now,
    );
  });
  if (text && errors.length === 0) store.offerUndo(text);
  return errors;
}

/** `count` is that of the machines that go with them. */
function deleted({ t, format }: Store, [first, ...others]: Item<List>[], count: number) {
  const values = { name: first ? format.name(first) : "", rows: others.length + 1, count };
  if (others.length > 0)
    return count === 0
      ? t("{rows} rows are deleted.", values)
      : t("{rows} centers are deleted, with their machines.", values);
  return count === 0
    ? t("“{name}” is deleted.", values)
    : t("“{name}” is deleted, with its machine.|“{name}” is deleted, with its {count} machines.", values);
}

async function addAndSelect(store: Store, kind: "field" | "center" | "machine" | "station", edit: Edit) {
  const errors = await store.edit((problem) => edited(store, problem, edit));
  const id = store.state.problem[`${kind}s`]?.at(-1)?.id;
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

export async function addStation(store: Store) {
  const location = await store.pick(store.t("Choose the new station's place on the map."));
  if (location) await addAndSelect(store, "station", { action: "add-station", location });
}

export function addMachine(store: Store, center: string) {
  return addAndSelect(store, "machine", { action: "add-machine", center });
}
