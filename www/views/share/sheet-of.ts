import { shortened } from "../../../js/api/links/order.ts";
import type { Job, JobRefill, Sheet } from "../../../js/api/links/sheet.ts";
import { spotOf } from "../../../js/api/roads/places.ts";
import { isStraight, refillOf, staysOf } from "../../../js/api/totals.ts";
import type { Problem, Route, Stop } from "../../../js/api/types.ts";
import type { Format } from "../../i18n/format.ts";
import { centersById, fieldsById, findStation, holdsArea, machinesById } from "../../state/lookup.ts";
import type { Location } from "../../state/state.ts";

const minutes = ([from, to]: [number, number]): [number, number] => [Math.round(from), Math.round(to)];

function refillOn(problem: Problem, stop: Stop, format: Pick<Format, "name">): JobRefill | undefined {
  const refill = refillOf(stop);
  const station = refill && findStation(problem, refill.station);
  if (!refill || !station) return undefined;
  return {
    name: format.name(station),
    location: shortened(station.location),
    arrival: Math.round(refill.arrival),
    end: Math.round(refill.end),
    amount: Number(refill.amount.toFixed(4)),
    isArea: holdsArea(problem) || undefined,
  };
}

/** Costs stay with the dispatcher. Times are whole minutes, which is all that a sheet shows. */
export function sheetOf(
  problem: Problem,
  route: Route,
  format: Pick<Format, "name" | "unit">,
  now?: number,
  entrances?: Map<string, Location>,
): Sheet {
  const center = centersById(problem).get(route.center);
  const stops = route.stops.flatMap((stop): Job[] => {
    const field = fieldsById(problem).get(stop.field);
    if (!field) return [];
    const {
      id,
      name,
      operation,
      contact,
      phone,
      note,
      earliest,
      latest,
      finishBy,
      hours = problem.hours,
      status,
    } = field;
    const areas =
      stop.areaHa === undefined
        ? { areaHa: field.areaHa }
        : { areaHa: Number(stop.areaHa.toFixed(4)), fieldHa: field.areaHa };
    const gate = field.gate ?? entrances?.get(id);
    const job = {
      id,
      name,
      location: shortened(field.location),
      gate: gate && shortened(gate),
      ...areas,
      operation,
      contact,
      phone,
      note,
    };
    const [arrival, start, end] = [Math.round(stop.arrival), Math.round(stop.start), Math.round(stop.end)];
    const times = {
      earliest,
      latest,
      finishBy,
      hours,
      arrival,
      start,
      end,
      lateMin: Math.round(stop.lateMin),
    };
    const hasEnded =
      now === undefined ? stop.recorded : stop.end <= now && (stop.recorded || stop.start < now);
    const marks = {
      done: status === "done" || undefined,
      cancelled: status === "cancelled" || undefined,
      recorded: (hasEnded && stop.recorded) || undefined,
      assumed: (hasEnded && !stop.recorded && status !== "done") || undefined,
    };
    const [atCenter] = staysOf({ stops: [stop] }).map(minutes);
    return [{ ...job, ...times, ...marks, atCenter, refill: refillOn(problem, stop, format) }];
  });
  const from = route.from === undefined ? undefined : fieldsById(problem).get(route.from);
  const { name, coordinates, firstDay, areaUnit } = problem;
  return {
    name,
    coordinates,
    firstDay,
    areaUnit,
    machine: format.unit(machinesById(problem).get(route.machine) ?? { id: route.machine }, route.unit),
    unit: { machine: route.machine, unit: route.unit },
    center: {
      name: format.name(center ?? { id: route.center }),
      location: shortened(center?.location ?? [0, 0]),
    },
    from: from && { name: format.name(from), location: shortened(spotOf(from)) },
    staysOut: route.staysOut || undefined,
    pauses: route.pauses?.map(minutes),
    day: route.day,
    departure: Math.round(route.departure),
    return: Math.round(route.return),
    km: Math.round(route.km * 10) / 10,
    isStraight: isStraight(problem) || undefined,
    stops,
  };
}
