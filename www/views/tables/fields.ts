import { html } from "lit";
import { ListPlus } from "lucide";
import { isDeclined } from "../../../js/api/totals.ts";
import type { Field } from "../../../js/api/types.ts";
import { routeColour } from "../../map/colours.ts";
import { addField } from "../../state/list-edits.ts";
import { findVisit, machinesById, reasonFor, visitsTo } from "../../state/lookup.ts";
import { icon } from "../../ui/controls.ts";
import { fieldName } from "../../ui/describe.ts";
import { seasonLabels } from "../../ui/season-labels.ts";
import { statusBadge, statusInput, statusName, watchTasks } from "../../ui/status.ts";
import { unitName } from "../../ui/units.ts";
import { define } from "../../ui/view.ts";
import { chainColumns } from "./chain-columns.ts";
import { type Column, columnKinds, optionalColumns, withColour } from "./columns.ts";
import { Table } from "./table.ts";
import { askThen } from "./then.ts";

export default class Fields extends Table<"fields"> {
  protected readonly list = "fields";
  override watches = ["plan", "selection", "dragging", "solving", "now", "clock"] as const;
  readonly #tasks = watchTasks(this);

  protected words() {
    return { title: this.store.t("Fields"), add: this.store.t("Add field") };
  }

  protected add() {
    return addField(this.store);
  }

  protected override tickedActions(ids: string[]) {
    return html`<button @click=${() => askThen(this.store, ids)}>${icon(ListPlus)}${this.store.t("Then…")}</button>`;
  }

  protected override sources() {
    return [this.store.state.plan, this.#tasks.value];
  }

  protected columns(): Column<Field>[] {
    const { store } = this;
    const { t, format, state } = store;
    const kinds = columnKinds<Field>(store);
    const machines = machinesById(state.problem);
    const visit = (field: Field) => findVisit(state.plan, field);
    const status = ({ id }: Field) => this.#tasks.value?.get(id);
    const unit = ({ id }: Field) =>
      [...new Set(visitsTo(state.plan, id).map(({ route }) => unitName(store, route)))].join(", ") ||
      undefined;
    const declined = ({ id }: Field) => {
      const reason = reasonFor(state.plan, id);
      return reason && isDeclined(reason) ? t("Declined") : undefined;
    };
    const pieces: Column<Field> = {
      title: t("Pieces"),
      width: 70,
      number: true,
      value: ({ id }) => visitsTo(state.plan, id).length || undefined,
    };
    const hasPieces = state.plan?.routes.some(({ stops }) =>
      stops.some(({ areaHa }) => areaHa !== undefined),
    );
    const labels = seasonLabels(format);
    return [
      kinds.handle(t("Field"), state.problem.fields, ({ id }) => fieldName(store, id)),
      kinds.area(t("Area"), "areaHa"),
      kinds.time(t("Earliest"), "earliest"),
      kinds.deadline(t("Latest"), "latest"),
      ...optionalColumns<Field>({
        finishBy: kinds.deadline(t("Finish by"), "finishBy"),
      }),
      kinds.duration(t("Work time"), "durationMin"),
      {
        title: t("Status"),
        width: 124,
        value: (field) => declined(field) ?? statusName(t, status(field)?.status ?? "ordered"),
        show: (field) =>
          declined(field)
            ? html`<span class="badge">${declined(field)}</span>`
            : statusBadge(t, status(field)),
        edit: (field) => statusInput(store, field, status(field)),
        forMany: {
          copy: ({ status }) => ({ status }),
          edit: (model, save) => statusInput(store, model, undefined, (status) => save({ status })),
        },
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
      ...(hasPieces ? [pieces] : []),
      ...optionalColumns<Field>({
        hours: kinds.span(labels.hours, "hours"),
        minPieceHa: kinds.area(labels.minPieceHa, "minPieceHa"),
        delayPerHaDay: kinds.pricePerArea(labels.delayPerHaDay, "delayPerHaDay"),
        revenue: kinds.money(t("Revenue"), "revenue"),
        required: kinds.flag(t("Must be served"), "required"),
        load: {
          ...kinds.number(t("Load"), "load"),
          isWanted: state.problem.machines.some(({ tank }) => tank !== undefined),
        },
      }),
      kinds.choice(t("Pinned to"), "pinnedTo", machines, t("Any machine")),
      kinds.text(t("Operation"), "operation", 110, true),
      ...chainColumns(store),
      kinds.text(t("Contact"), "contact"),
      kinds.text(t("Phone"), "phone"),
      ...optionalColumns<Field>({ note: kinds.text(t("Note"), "note", 220) }),
      kinds.duration(t("Most lateness"), "maxLateMin"),
      ...kinds.location(),
      kinds.name(),
      kinds.id(),
    ];
  }
}

define("fieldroute-fields", Fields);
