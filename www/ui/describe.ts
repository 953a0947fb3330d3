/** What people want to know of a place, a machine or a route, for tooltips and details alike. */

import {
  activeMin,
  breaksOf,
  fieldCount,
  isDeclined,
  isStraight,
  refillsOf,
  staysOf,
  sum,
} from "../../js/api/totals.ts";
import type { Field, Refill, Route, Stop } from "../../js/api/types.ts";
import {
  centersById,
  fieldsById,
  findRoute,
  findStation,
  holdsArea,
  machinesById,
  ordersOn,
  reasonFor,
  refillingAt,
  stationsById,
  type Visit,
  visitsTo,
} from "../state/lookup.ts";
import type { Target } from "../state/state.ts";
import type { Store } from "../state/store.ts";

export interface Description {
  title: string;
  facts: [name: string, value: string][];
  warning?: string;
  /** Worth saying, though nothing is wrong. */
  remark?: string;
  wait?: Wait;
  /** Of the orders on its field. */
  orderCount?: number;
}

/** What an order waits for: the earlier one, the last stop there, and a sentence. */
export interface Wait {
  earlier: Field;
  last?: Visit;
  /** The first and the last time at which the lags let it start. */
  ready?: number;
  due?: number;
  text: string;
}

const known = (facts: [string, string | undefined | false][]) =>
  facts.filter(([, value]) => value) as Description["facts"];

export function routeName({ state, format }: Store, { machine, unit, day }: Route) {
  const name = format.unit(machinesById(state.problem).get(machine) ?? { id: machine }, unit);
  return format.days > 1 ? `${name} · ${format.day(day)}` : name;
}

/** With its operation, unless the name says it. */
export function orderName({ format }: Store, field: Field) {
  const [name, { operation }] = [format.name(field), field];
  return !operation || name.toLowerCase().includes(operation.toLowerCase()) ? name : `${name} (${operation})`;
}

/** Orders on one field that have the same name are told apart by their operations. */
export function fieldName(store: Store, id: string) {
  const { problem } = store.state;
  const field = fieldsById(problem).get(id);
  if (!field?.name) return id;
  const hasNamesake = ordersOn(problem, field).some((other) => other !== field && other.name === field.name);
  return hasNamesake ? orderName(store, field) : field.name;
}

export function waitOf(store: Store, id: string): Wait | undefined {
  const { t, format, state } = store;
  const after = fieldsById(state.problem).get(id)?.after;
  const earlier = after && fieldsById(state.problem).get(after.field);
  if (!after || !earlier) return undefined;
  const { minLagMin = 0, maxLagMin } = after;
  const name = orderName(store, earlier);
  const visits = visitsTo(state.plan, earlier.id);
  if (visits.length === 0 || reasonFor(state.plan, earlier.id)) {
    const lags = { name, least: format.duration(minLagMin), most: format.duration(maxLagMin ?? 0) };
    const text =
      maxLagMin !== undefined
        ? t("Starts {least} to {most} after {name}.", lags)
        : minLagMin > 0
          ? t("Starts at least {least} after {name}.", lags)
          : t("Starts after {name}.", lags);
    return { earlier, text };
  }
  const last = visits.reduce((latest, visit) => (visit.stop.end > latest.stop.end ? visit : latest));
  const { end } = last.stop;
  const ready = visitsTo(state.plan, id)[0]?.stop.readyAt ?? end + minLagMin;
  const due = maxLagMin === undefined ? undefined : end + maxLagMin;
  const times = {
    name,
    end: format.deadline(end),
    ready: format.time(ready),
    due: format.deadline(due ?? 0),
  };
  const text =
    due === undefined
      ? t("After {name}, which ends {end}: ready from {ready}.", times)
      : t("After {name}, which ends {end}: ready from {ready}, to start by {due} at the latest.", times);
  return { earlier, last, ready, due, text };
}

export const amountOf = ({ state, format }: Store, amount: number) =>
  format.amount(amount, holdsArea(state.problem));

export function refillName({ t, format, state }: Store, { station }: Refill) {
  return t("Refill at {name}", { name: format.name(findStation(state.problem, station) ?? { id: station }) });
}

/** A refill that takes no time has one time. */
export const refillTime = ({ format }: Store, { arrival, end }: Refill) =>
  Math.round(end) > Math.round(arrival) ? format.span([arrival, end]) : format.clock(arrival);

/** How many refills some routes have, or have at one station, and what they take. */
function refillTotal(store: Store, routes: Route[], at?: string) {
  const refills = routes.flatMap(refillsOf).filter(({ station }) => station === (at ?? station));
  const [count, amount] = [refills.length, amountOf(store, sum(refills.map(({ amount }) => amount)))];
  return count > 0 && store.t("{count}, taking {amount}", { count, amount });
}

/** `18 of 42 ha`, or nothing for a whole field. */
export function pieceOf({ state, format }: Store, { field, areaHa }: Stop) {
  if (areaHa === undefined) return undefined;
  return format.piece(areaHa, fieldsById(state.problem).get(field)?.areaHa ?? areaHa);
}

/** How a route begins and ends, where that is not at its center. */
export function nightsOf(store: Store, { from, staysOut, stops }: Route) {
  const name = (id = "") => ({ name: fieldName(store, id) });
  return {
    before: from === undefined ? undefined : store.t("Sets out from {name}", name(from)),
    after: staysOut ? store.t("Stays overnight at {name}", name(stops.at(-1)?.field ?? from)) : undefined,
  };
}

export function workOf({ t }: Store, routes: Route[]) {
  const count = fieldCount(routes);
  return count === 0 && routes.length > 0 ? t("Drives home") : t("{count} field|{count} fields", { count });
}

function totals(store: Store, routes: Route[]): Description["facts"] {
  const { t, format, state } = store;
  const total = (part: (route: Route) => number) => sum(routes.map(part));
  const km = format.km(total(({ km }) => km));
  return [
    [t("Work"), `${workOf(store, routes)}, ${format.area(total(({ areaHa }) => areaHa))}`],
    [t("Machine hours"), format.duration(total(activeMin))],
    [t("Distance"), isStraight(state.problem) ? t("{km}, a straight-line estimate", { km }) : km],
    [t("Cost"), format.money(total(({ cost }) => cost))],
  ];
}

function visitFacts(store: Store, id: string): Description["facts"] {
  const { t, format, state } = store;
  const visits = visitsTo(state.plan, id);
  const [first, ...others] = visits;
  if (!first) return [];
  const waiting = sum(visits.map(({ stop }) => stop.waitingMin));
  const end = visits.reduce((last, { stop }) => Math.max(last, stop.end), 0);
  const isWhole = others.length === 0;
  return known([
    isWhole ? [t("Machine"), routeName(store, first.route)] : [t("Pieces"), String(visits.length)],
    [
      t("Work"),
      isWhole
        ? format.span([first.stop.start, end])
        : format.window({ earliest: first.stop.start, latest: end }),
    ],
    [t("Waiting"), waiting > 0 && format.duration(waiting)],
  ]);
}

function describeField(store: Store, id: string): Description | undefined {
  const { t, say, format, state } = store;
  const field = fieldsById(state.problem).get(id);
  if (!field) return undefined;
  const reason = reasonFor(state.plan, id);
  const declined = reason && isDeclined(reason);
  const [hours, revenue] = [field.hours ?? state.problem.hours, reason?.revenue ?? field.revenue];
  const pin = field.pinnedTo === undefined ? undefined : machinesById(state.problem).get(field.pinnedTo);
  const statuses = {
    underWay: t("Under way"),
    done: t("Done"),
    cancelled: t("Cancelled"),
    ordered: "",
    planned: "",
  };
  const recorded = visitsTo(state.plan, id).filter(
    ({ stop }) => stop.recorded && stop.end <= (store.now ?? Infinity),
  );
  const lateMin = Math.max(0, ...visitsTo(state.plan, id).map(({ stop }) => stop.lateMin));
  const late = lateMin > 0 ? t("Late by {time}", { time: format.duration(lateMin) }) : undefined;
  return {
    title: fieldName(store, id),
    wait: waitOf(store, id),
    orderCount: ordersOn(state.problem, field).length,
    warning: reason && !declined ? say(reason) : late,
    remark: declined ? say(reason) : undefined,
    facts: known([
      [t("Status"), field.status && statuses[field.status]],
      [t("Area"), format.area(field.areaHa)],
      [
        t("Recorded"),
        recorded.length > 0 && format.area(sum(recorded.map(({ stop }) => stop.areaHa ?? field.areaHa))),
      ],
      [t("Load"), field.load !== undefined && format.amount(field.load)],
      [t("Operation"), field.operation],
      [t("Window"), format.window(field)],
      [t("Finish by"), field.finishBy !== undefined && format.deadline(field.finishBy)],
      [t("Workable hours"), hours && format.span(hours)],
      ...visitFacts(store, id),
      [declined ? t("Lost revenue") : t("Revenue"), revenue !== undefined && format.money(revenue)],
      [t("Must be served"), field.required && t("Yes")],
      [t("Pinned to"), pin && format.name(pin)],
      [t("Contact"), [field.contact, field.phone].join(" ").trim()],
      [t("Note"), field.note],
    ]),
  };
}

function describeStation(store: Store, id: string): Description | undefined {
  const { t, format, state } = store;
  const station = stationsById(state.problem).get(id);
  const users = refillingAt(state.problem, id);
  return (
    station && {
      title: format.name(station),
      remark:
        users.length === 0
          ? t("No machine may refill here. List it for one with a tank, under Machines.")
          : undefined,
      facts: known([
        [t("Machines"), users.map(format.name).join(", ")],
        [t("Refills"), refillTotal(store, state.plan?.routes ?? [], id) || "0"],
      ]),
    }
  );
}

export function describe(store: Store, target: Target): Description | undefined {
  const { t, format, state } = store;
  const { problem, plan } = state;
  if (target.kind === "field") return describeField(store, target.id);
  if (target.kind === "station") return describeStation(store, target.id);
  if (target.kind === "route") {
    const route = findRoute(plan, target);
    if (!route) return undefined;
    const center = format.name(centersById(problem).get(route.center) ?? { id: route.center });
    const { before, after } = nightsOf(store, route);
    return {
      title: routeName(store, route),
      facts: known([
        [t("Center"), center],
        [t("Hours"), format.span([route.departure, route.return])],
        [t("Breaks"), breaksOf(route).map(format.span).join(", ")],
        [t("At the center"), staysOf(route).map(format.span).join(", ")],
        [t("Refills"), refillTotal(store, [route])],
        [t("Night before"), before],
        [t("Night after"), after],
        ...totals(store, [route]),
      ]),
    };
  }
  const key = target.kind === "center" ? "center" : "machine";
  const thing = (key === "center" ? centersById : machinesById)(problem).get(target.id);
  if (!thing) return undefined;
  const routes = plan?.routes.filter((route) => route[key] === target.id) ?? [];
  const fleet = problem.machines.filter(
    (machine) => (key === "center" ? machine.center : machine.id) === target.id,
  );
  const units = fleet.reduce((total, { count = 1 }) => total + count, 0);
  const machine = key === "machine" ? fleet[0] : undefined;
  const money = (amount?: number) => amount !== undefined && format.money(amount);
  return {
    title: format.name(thing),
    facts: known([
      [t("Machines"), String(units)],
      [t("Routes"), String(routes.length)],
      ...totals(store, routes),
      [
        t("Refills"),
        machine ? refillTotal(store, routes) : refillTotal(store, plan?.routes ?? [], target.id),
      ],
      [t("Tank"), machine?.tank !== undefined && amountOf(store, machine.tank)],
      [t("Cost per hour"), money(machine?.costPerHour)],
      [t("Overnight cost"), money(machine?.overnightCost)],
      [t("Setup time"), machine?.setupMin !== undefined && format.duration(machine.setupMin)],
      [t("Breaks"), machine?.breaks?.map(format.span).join(", ")],
    ]),
  };
}
