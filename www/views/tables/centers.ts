import { html, nothing } from "lit";
import { Plus } from "lucide";
import { centerRows } from "../../../js/api/tally.ts";
import type { Center } from "../../../js/api/types.ts";
import { centerColour } from "../../map/colours.ts";
import { addCenter, addStation } from "../../state/list-edits.ts";
import { icon } from "../../ui/controls.ts";
import { define } from "../../ui/view.ts";
import { type Column, columnKinds, withColour } from "./columns.ts";
import { Table } from "./table.ts";

export default class Centers extends Table<"centers"> {
  protected readonly list = "centers";

  protected words() {
    return { title: this.store.t("Centers"), add: this.store.t("Add center") };
  }

  protected add() {
    return addCenter(this.store);
  }

  /** Stations have no view of their own until there is one, or a tank. */
  protected override moreButtons() {
    const { store } = this;
    if (store.state.problem.stations?.length) return nothing;
    const add = async () => {
      await addStation(store);
      if (store.state.problem.stations?.length) store.openPanel("stations");
    };
    return html`<button class="add" @click=${add}>${icon(Plus)}${store.t("Add station")}</button>`;
  }

  protected columns(): Column<Center>[] {
    const { store } = this;
    const { t, format, state } = store;
    const kinds = columnKinds<Center>(store);
    const rows = state.plan ? centerRows(state.problem, state.plan) : [];
    const total = <Part extends { center: string }>(
      title: string,
      parts: Part[],
      amount: (part: Part) => number,
      show = format.number,
    ): Column<Center> => {
      const sums = new Map<string, number>();
      for (const part of parts) sums.set(part.center, (sums.get(part.center) ?? 0) + amount(part));
      const value = ({ id }: Center) => sums.get(id) ?? 0;
      return { title, width: 96, number: true, value, show: (center) => show(value(center)) };
    };
    return [
      {
        ...kinds.handle(t("Center"), state.problem.centers),
        show: (center) => withColour(centerColour(state.problem, center.id), format.name(center)),
      },
      ...kinds.location(),
      total(t("Machines"), state.problem.machines, ({ count }) => count ?? 1),
      total(t("Routes"), rows, ({ routes }) => routes),
      total(t("Fields"), rows, ({ fields }) => fields),
      total(t("Cost"), rows, ({ bestCost }) => bestCost, format.money),
      kinds.name(),
      kinds.id(),
    ];
  }
}

define("fieldroute-centers", Centers);
