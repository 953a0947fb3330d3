/** What people want to know of a field, a center, a machine or a route, for tooltips and details alike. */

import type { Route } from "../../js/api/types.ts";
import { centersById, fieldsById, findRoute, machinesById, visits } from "../state/lookup.ts";
import type { Target } from "../state/state.ts";
import type { Store } from "../state/store.ts";

export interface Description {
  title: string;
  facts: [name: string, value: string][];
  warning?: string;
}

const known = (facts: [string, string | undefined | false][]) =>
  facts.filter(([, value]) => value) as Description["facts"];

export function routeName({ state, format }: Store, { machine, unit, day }: Route) {
  const name = format.unit(machinesById(state.problem).get(machine) ?? { id: machine }, unit);
  return format.days > 1 ? `${name} · ${format.day(day)}` : name;
}

export function fieldName({ state, format }: Store, id: string) {
  return format.name(fieldsById(state.problem).get(id) ?? { id });
}

function totals({ t, format }: Store, routes: Route[]): Description["facts"] {
  const sum = (part: (route: Route) => number) => routes.reduce((total, route) => total + part(route), 0);
  return [
    [
      t("Work"),
      `${t("{count} field|{count} fields", { count: sum(({ stops }) => stops.length) })}, ${format.area(sum(({ areaHa }) => areaHa))}`,
    ],
    [t("Distance"), format.km(sum(({ km }) => km))],
    [t("Cost"), format.money(sum(({ cost }) => cost))],
  ];
}

function describeField(store: Store, id: string): Description | undefined {
  const { t, say, format, state } = store;
  const field = fieldsById(state.problem).get(id);
  if (!field) return undefined;
  const { route, stop } = (state.plan && visits(state.plan).get(id)) ?? {};
  const unserved = state.plan?.unserved.find((entry) => entry.field === id);
  const pin = field.pinnedTo === undefined ? undefined : machinesById(state.problem).get(field.pinnedTo);
  const statuses = {
    underWay: t("Under way"),
    done: t("Done"),
    cancelled: t("Cancelled"),
    ordered: "",
    planned: "",
  };
  const late = stop?.lateMin ? t("Late by {time}", { time: format.duration(stop.lateMin) }) : undefined;
  return {
    title: format.name(field),
    warning: unserved ? say(unserved) : late,
    facts: known([
      [t("Status"), field.status && statuses[field.status]],
      [t("Area"), format.area(field.areaHa)],
      [t("Operation"), field.operation],
      [t("Window"), format.window(field)],
      [t("Machine"), route && routeName(store, route)],
      [t("Work"), stop && `${format.clock(stop.start)}–${format.clock(stop.end)}`],
      [t("Waiting"), stop && stop.waitingMin > 0 && format.duration(stop.waitingMin)],
      [t("Pinned to"), pin && format.name(pin)],
      [t("Contact"), [field.contact, field.phone].join(" ").trim()],
    ]),
  };
}

export function describe(store: Store, target: Target): Description | undefined {
  const { t, format, state } = store;
  const { problem, plan } = state;
  if (target.kind === "field") return describeField(store, target.id);
  if (target.kind === "route") {
    const route = findRoute(plan, target);
    if (!route) return undefined;
    const center = format.name(centersById(problem).get(route.center) ?? { id: route.center });
    const hours = `${format.clock(route.departure)}–${format.clock(route.return)}`;
    return {
      title: routeName(store, route),
      facts: [[t("Center"), center], [t("Hours"), hours], ...totals(store, [route])],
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
  return {
    title: format.name(thing),
    facts: [[t("Machines"), String(units)], [t("Routes"), String(routes.length)], ...totals(store, routes)],
  };
}
