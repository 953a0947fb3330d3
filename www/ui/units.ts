/** Machine units, as dialogs name and offer them. */

import type { Problem } from "../../js/api/types.ts";
import { cached, machinesById } from "../state/lookup.ts";
import type { Store } from "../state/store.ts";
import { selectInput } from "./controls.ts";

export interface Unit {
  machine: string;
  unit: number;
}

export const unitsOf = cached((machines: Problem["machines"]): Unit[] =>
  machines.flatMap(({ id, count = 1 }) =>
    Array.from({ length: count }, (_, index) => ({ machine: id, unit: index + 1 })),
  ),
);

export const sameUnit = (a: Unit, b: Unit | undefined) => a.machine === b?.machine && a.unit === b.unit;

/** A plan may name what an edit has since removed, so the name falls back to the id. */
export function unitName({ format, state }: Store, { machine, unit }: Unit) {
  return format.unit(machinesById(state.problem).get(machine) ?? { id: machine }, unit);
}

/** `note` adds a few words to a unit's name. */
export function unitInput(
  store: Store,
  value: Unit | undefined,
  onChange: (unit: Unit) => void,
  note: (unit: Unit) => string,
) {
  const units = unitsOf(store.state.problem.machines);
  return selectInput({
    label: store.t("Machine"),
    value: units.findIndex((unit) => sameUnit(unit, value)),
    options: units.map((unit, index) => [index, `${unitName(store, unit)} · ${note(unit)}`] as const),
    onChange: (index = 0) => units[index] && onChange(units[index]),
  });
}

/** Says how many stops each unit has, on one day or on all. */
export function stopCounts({ t, state }: Store, day?: number) {
  const counts = new Map<string, number>();
  const key = ({ machine, unit }: Unit) => `${unit} ${machine}`;
  for (const route of state.plan?.routes ?? []) {
    if (day === undefined || route.day === day)
      counts.set(key(route), (counts.get(key(route)) ?? 0) + route.stops.length);
  }
  return (unit: Unit) => {
    const count = counts.get(key(unit));
    return count ? t("{count} stop|{count} stops", { count }) : t("idle");
  };
}

export function dayOptions({ format }: Store) {
  return Array.from({ length: format.days }, (_, index) => [index + 1, format.day(index + 1)] as const);
}
