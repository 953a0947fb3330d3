/** A machine's tank, and where it is filled. */

import type { Machine } from "../../../js/api/types.ts";
import { changeItem } from "../../state/list-edits.ts";
import type { Store } from "../../state/store.ts";
import { checkbox } from "../../ui/controls.ts";
import { formDialog } from "../../ui/form.ts";
import { columnKinds, optionalColumns } from "./columns.ts";

const refillPlaces = ({ state: { problem } }: Store) => [...problem.centers, ...(problem.stations ?? [])];

export function tankColumns(store: Store) {
  const { t, format, state } = store;
  const kinds = columnKinds<Machine>(store);
  const names = new Map(refillPlaces(store).map((place) => [place.id, format.name(place)]));
  const places = ({ tank, refillAt, center }: Machine) => {
    const ids = refillAt ?? (tank === undefined ? undefined : [center]);
    return ids?.length === 0 ? [t("No refills")] : ids?.map((id) => names.get(id) ?? id);
  };
  const { machines, fields, stations } = state.problem;
  const isWanted =
    Boolean(stations?.length) ||
    machines.some(({ tank }) => tank !== undefined) ||
    fields.some(({ load }) => load !== undefined);
  return optionalColumns<Machine>({
    tank: { ...kinds.number(t("Tank"), "tank"), title: kinds.inTankUnit(t("Tank")), isWanted },
    refillMin: { ...kinds.duration(t("Refill time"), "refillMin"), isWanted },
    refillAt: {
      ...kinds.list(t("Refills at"), places, (machine) => editRefillPlaces(store, machine)),
      isWanted,
    },
  });
}

function editRefillPlaces(store: Store, machine: Machine) {
  const { t, format } = store;
  formDialog(store, {
    title: t("Where {name} may refill", { name: format.name(machine) }),
    draft: { ids: machine.refillAt ?? [machine.center] },
    submitLabel: t("Apply"),
    inputs(bind, { ids }) {
      const { onChange } = bind("ids", "");
      return refillPlaces(store).map((place) =>
        checkbox({
          label: format.name(place),
          value: ids.includes(place.id),
          onChange: (on) => onChange(on ? [...ids, place.id] : ids.filter((id) => id !== place.id)),
        }),
      );
    },
    submit({ ids }) {
      const refillAt = ids.length === 1 && ids[0] === machine.center ? undefined : ids;
      return changeItem(store, "machines", machine.id, { refillAt }, { quiet: true });
    },
  });
}
