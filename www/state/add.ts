/** Adds a field or a center where the user points on the map. */

import { add, newCenter, newField, newMachine } from "./edits.ts";
import type { Store } from "./store.ts";

export async function addField(store: Store) {
  const location = await store.pick(store.t("Choose the new field's place on the map."));
  if (!location) return;
  const field = newField(store.state.problem, location);
  const errors = await store.edit((problem) => add(problem, "fields", field));
  if (errors.length === 0) store.set({ selection: { kind: "field", id: field.id } });
}

/** A center comes with a machine, since it could serve nothing without one. */
export async function addCenter(store: Store) {
  const location = await store.pick(store.t("Choose the new center's place on the map."));
  if (!location) return;
  const center = newCenter(store.state.problem, location);
  const errors = await store.edit((problem) =>
    add(add(problem, "centers", center), "machines", newMachine(problem, center.id)),
  );
  if (errors.length === 0) store.set({ selection: { kind: "center", id: center.id } });
}
