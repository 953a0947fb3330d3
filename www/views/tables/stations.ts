import type { Center, Refill } from "../../../js/api/types.ts";
import { addStation } from "../../state/list-edits.ts";
import { refillingAt } from "../../state/lookup.ts";
import { define } from "../../ui/view.ts";
import { type Column, columnKinds } from "./columns.ts";
import { Table } from "./table.ts";

export default class Stations extends Table<"stations"> {
  protected readonly list = "stations";

  protected words() {
    return { title: this.store.t("Stations"), add: this.store.t("Add station") };
  }

  protected add() {
    return addStation(this.store);
  }

  protected columns(): Column<Center>[] {
    const { store } = this;
    const { t, format, state } = store;
    const kinds = columnKinds<Center>(store);
    const refills = new Map<string, Refill[]>();
    for (const { refill } of state.plan?.routes.flatMap(({ stops }) => stops) ?? [])
      if (refill) refills.set(refill.station, [...(refills.get(refill.station) ?? []), refill]);
    const drawn = ({ id }: Center) =>
      (refills.get(id) ?? []).reduce((sum, { amount = 0 }) => sum + amount, 0);
    const users = ({ id }: Center) => refillingAt(state.problem, id);
    return [
      kinds.handle(t("Station"), this.items),
      ...kinds.location(),
      {
        title: t("Machines"),
        width: 220,
        value: (station) => users(station).map(format.name).join(", ") || t("None with a tank"),
      },
      { title: t("Refills"), width: 80, number: true, value: ({ id }) => refills.get(id)?.length ?? 0 },
      {
        title: kinds.inTankUnit(t("Amount drawn")),
        width: 110,
        number: true,
        value: drawn,
        show: (station) => format.number(drawn(station)),
      },
      kinds.name(),
      kinds.id(),
    ];
  }
}

define("fieldroute-stations", Stations);
