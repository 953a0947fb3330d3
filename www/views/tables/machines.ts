import { activeMin } from "../../../js/api/totals.ts";
import type { Machine, Outage } from "../../../js/api/types.ts";
import { DAY_MIN } from "../../i18n/format.ts";
import { centerColour } from "../../map/colours.ts";
import { addMachine } from "../../state/list-edits.ts";
import { centersById } from "../../state/lookup.ts";
import { define } from "../../ui/view.ts";
import { type Column, columnKinds, optionalColumns, withColour } from "./columns.ts";
import { editBreaks, editOutages } from "./pauses.ts";
import { Table } from "./table.ts";
import { tankColumns } from "./tank-columns.ts";

const WHOLE_DAY: [number, number] = [0, DAY_MIN];

export default class Machines extends Table<"machines"> {
  protected readonly list = "machines";

  protected words() {
    return { title: this.store.t("Machines"), add: this.store.t("Add machine") };
  }

  protected async add() {
    const { store } = this;
    const { problem, selection } = store.state;
    const center =
      selection?.kind === "center"
        ? selection.id
        : (problem.machines.at(-1)?.center ?? problem.centers[0]?.id);
    if (center === undefined)
      return void store.notify({
        kind: "info",
        text: store.t("Add a center first: every machine starts from one."),
      });
    await addMachine(store, center);
  }

  protected columns(): Column<Machine>[] {
    const { store } = this;
    const { t, format, state } = store;
    const kinds = columnKinds<Machine>(store);
    const center = kinds.choice(t("Center"), "center", centersById(state.problem));
    const [routes, minutes] = [new Map<string, number>(), new Map<string, number>()];
    for (const route of state.plan?.routes ?? []) {
      routes.set(route.machine, (routes.get(route.machine) ?? 0) + 1);
      minutes.set(route.machine, (minutes.get(route.machine) ?? 0) + activeMin(route));
    }
    const outage = ({ unit, from, to, inPlace }: Outage) =>
      [unit && `#${unit}`, format.window({ earliest: from, latest: to }), inPlace && t("in place")]
        .filter(Boolean)
        .join(" ");
    // A shift repeats every day, so it shows no date unless it runs past midnight.
    const clock = (time: number) =>
      time === DAY_MIN ? "24:00" : time > DAY_MIN ? format.time(time) : format.clock(time);
    const shift = (title: string, end: 0 | 1) => {
      const set = (time: number | undefined, machine: Machine) => {
        const [opens = 0, closes = DAY_MIN] = (machine.shift ?? WHOLE_DAY).with(end, time ?? WHOLE_DAY[end]);
        // An end before the start is the next morning's. The input keeps the day, so a later one is brought back.
        const sameDay =
          closes > opens + DAY_MIN && closes < 2 * DAY_MIN && end === 1 ? closes - DAY_MIN : closes;
        return { shift: [opens, sameDay <= opens ? sameDay + DAY_MIN : sameDay] as Machine["shift"] };
      };
      const get = (machine: Machine) => machine.shift?.[end];
      return {
        ...kinds.time(title, { get, set }, 1, clock),
        width: state.problem.machines.some((machine) => (get(machine) ?? 0) >= DAY_MIN) ? 264 : 130,
      };
    };
    const operations = {
      get: (machine: Machine) => machine.operations?.join(", "),
      set: (text?: string) => ({
        operations: text
          ?.split(/[,;，；、]/)
          .map((word) => word.trim())
          .filter(Boolean),
      }),
    };
    return [
      kinds.handle(t("Machine"), state.problem.machines),
      {
        ...center,
        show: (machine) => withColour(centerColour(state.problem, machine.center), center.value(machine)),
      },
      {
        ...kinds.number(t("Units"), { get: (machine) => machine.count ?? 1, set: (count) => ({ count }) }),
        width: 70,
      },
      { title: t("Routes"), width: 70, number: true, value: ({ id }) => routes.get(id) ?? 0 },
      {
        title: t("Machine hours"),
        width: 84,
        number: true,
        value: ({ id }) => minutes.get(id) ?? 0,
        show: ({ id }) => format.number((minutes.get(id) ?? 0) / 60),
      },
      kinds.area(t("Capacity"), "capacityHa"),
      kinds.number(t("Speed (km/h)"), "speedKmh"),
      kinds.area(
        t("Work rate per hour"),
        "workRateHaPerH",
        t("Work rate ({unit}/h)", { unit: format.areaUnit }),
      ),
      shift(t("Shift starts"), 0),
      shift(t("Shift ends"), 1),
      kinds.money(t("Start cost"), "startCost"),
      kinds.money(t("Cost per km"), "costPerKm"),
      ...optionalColumns<Machine>({
        costPerHour: kinds.money(t("Cost per hour"), "costPerHour"),
        overnightCost: kinds.money(t("Overnight cost"), "overnightCost"),
        setupMin: kinds.duration(t("Setup time"), "setupMin"),
        breaks: kinds.list(
          t("Breaks"),
          ({ breaks }) => breaks?.map(format.span),
          (machine) => editBreaks(store, machine),
        ),
        outages: kinds.list(
          t("Outages"),
          ({ outages }) => outages?.map(outage),
          (machine) => editOutages(store, machine),
        ),
      }),
      ...tankColumns(store),
      kinds.number(t("Longest route (km)"), "maxKm"),
      kinds.duration(t("Longest time out"), "maxDurationMin"),
      kinds.text(t("Operations"), operations, 170, true),
      kinds.name(),
      kinds.id(),
    ];
  }
}

define("fieldroute-machines", Machines);
