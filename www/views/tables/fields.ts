import type { Field } from "../../../js/api/types.ts";
import { routeColour } from "../../map/colours.ts";
import { addField } from "../../state/list-edits.ts";
import { machinesById, visits } from "../../state/lookup.ts";
import { statusBadge, statusInput, statusName, watchTasks } from "../../ui/status.ts";
import { unitName } from "../../ui/units.ts";
import { define } from "../../ui/view.ts";
import { type Column, columnKinds, withColour } from "./columns.ts";
import { Table } from "./table.ts";

export default class Fields extends Table<"fields"> {
  protected readonly list = "fields";
  override watches = ["plan", "selection", "dragging", "solving", "now"] as const;
  readonly #tasks = watchTasks(this);

  protected words() {
    return { title: this.store.t("Fields"), add: this.store.t("Add field") };
  }

  protected add() {
    return addField(this.store);
  }

  protected override sources() {
    return [this.store.state.plan, this.#tasks.value];
  }

  protected columns(): Column<Field>[] {
    const { store } = this;
    const { t, format, state } = store;
    const kinds = columnKinds<Field>(store);
    const machines = machinesById(state.problem);
    const visit = ({ id }: Field) => state.plan && visits(state.plan).get(id);
    const status = ({ id }: Field) => this.#tasks.value?.get(id);
    const unit = (field: Field) => {
      const route = visit(field)?.route;
      return route && unitName(store, route);
    };
    return [
      kinds.handle(t("Field"), state.problem.fields),
      kinds.area(t("Area"), "areaHa"),
      kinds.time(t("Earliest"), "earliest"),
      kinds.time(t("Latest"), "latest"),
      kinds.duration(t("Work time"), "durationMin"),
      {
        title: t("Status"),
        width: 124,
        value: (field) => statusName(t, status(field) ?? "ordered"),
        show: (field) => statusBadge(t, status(field)),
        edit: (field) => statusInput(store, field, status(field)),
      },
      {
        title: t("Machine"),
        width: 150,
        value: unit,
        show: (field) => {
          const route = visit(field)?.route;
          return route && withColour(routeColour(state.problem, route), unit(field));
        },
      },
      {
        title: t("Arrival"),
        width: format.days > 1 ? 150 : 76,
        number: true,
        value: (field) => visit(field)?.stop.arrival,
        show: (field) => {
          const stop = visit(field)?.stop;
          return stop && format.time(stop.arrival);
        },
      },
      kinds.choice(t("Pinned to"), "pinnedTo", machines, t("Any machine")),
      kinds.text(t("Operation"), "operation", 110, true),
      kinds.text(t("Contact"), "contact"),
      kinds.text(t("Phone"), "phone"),
      kinds.duration(t("Most lateness"), "maxLateMin"),
      ...kinds.location(),
      kinds.name(),
      kinds.id(),
    ];
  }
}

define("fieldroute-fields", Fields);
