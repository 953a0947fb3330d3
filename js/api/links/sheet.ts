/** A driver's job sheet: one route, and as much of the problem as it takes to read it. */

import type { Location } from "../inputs.ts";
import type { Field, Problem, Refill, Route, Stop } from "../types.ts";
import type { LinkFormat } from "./codec.ts";
import { areaUnit } from "./order.ts";
import { listOf, number, oneOf, optional, point, shaped, text } from "./shape.ts";

export type Job = Pick<
  Field,
  | "id"
  | "name"
  | "location"
  | "gate"
  | "operation"
  | "contact"
  | "phone"
  | "note"
  | "earliest"
  | "latest"
  | "finishBy"
  | "hours"
> &
  Pick<Stop, "arrival" | "start" | "end" | "lateMin"> & {
    /** The area to work at this stop. */
    areaHa: number;
    /** The area of the whole field, if this stop is a piece of it. */
    fieldHa?: number;
    done?: true;
    cancelled?: true;
    /** It has ended, and is in the field's `worked`; or only the clock says that it has. */
    recorded?: true;
    assumed?: true;
    /** The stay at the center on the way here, as `[from, to]`. */
    atCenter?: [number, number];
    /** The refill on the way here. */
    refill?: JobRefill;
  };

export interface JobRefill extends NamedPlace, Pick<Refill, "arrival" | "end"> {
  amount: number;
  /** The amount is in hectares. */
  isArea?: true;
}

interface NamedPlace {
  name: string;
  location: Location;
}

export interface Sheet
  extends Pick<Problem, "name" | "coordinates" | "firstDay" | "areaUnit">,
    Pick<Route, "day" | "departure" | "return" | "km" | "pauses"> {
  /** As people call this unit. */
  machine: string;
  /** Its id and number, with which the driver can report back. */
  unit?: Pick<Route, "machine" | "unit">;
  center: NamedPlace;
  /** The field that it sets out from, after a night there. */
  from?: NamedPlace;
  /** It ends at its last stop. */
  staysOut?: true;
  stops: Job[];
  /** Its km are straight lines on the globe. */
  isStraight?: true;
  /** The line of each drive, as steps east and north from its start, in hundred thousandths of a degree. */
  roads?: number[][];
}

const [someText, someNumber] = [optional(text), optional(number)];
const namedPlace = shaped<NamedPlace>({ name: text, location: point });

export const SHEET: LinkFormat<Sheet> = {
  name: "sheet",
  mostCharacters: 30_000,
  shape: {
    name: someText,
    coordinates: optional(oneOf("planar", "wgs84")),
    firstDay: someText,
    areaUnit,
    day: number,
    departure: number,
    return: number,
    km: number,
    machine: text,
    unit: optional(shaped<NonNullable<Sheet["unit"]>>({ machine: text, unit: number })),
    center: namedPlace,
    from: optional(namedPlace),
    staysOut: optional(oneOf(true)),
    pauses: optional(listOf(point)),
    isStraight: optional(oneOf(true)),
    roads: optional(listOf(listOf(number))),
    stops: listOf(
      shaped<Job>({
        id: text,
        name: someText,
        location: point,
        gate: optional(point),
        areaHa: number,
        fieldHa: someNumber,
        operation: someText,
        contact: someText,
        phone: someText,
        note: someText,
        earliest: someNumber,
        latest: someNumber,
        finishBy: someNumber,
        hours: optional(point),
        arrival: number,
        start: number,
        end: number,
        lateMin: number,
        done: optional(oneOf(true)),
        cancelled: optional(oneOf(true)),
        recorded: optional(oneOf(true)),
        assumed: optional(oneOf(true)),
        atCenter: optional(point),
        refill: optional(
          shaped<JobRefill>({
            name: text,
            location: point,
            arrival: number,
            end: number,
            amount: number,
            isArea: optional(oneOf(true)),
          }),
        ),
      }),
    ),
  },
};
