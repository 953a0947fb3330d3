// What callers may pass, which is a little more than what they get back.
import type { Field, Problem, Route, Stop } from "./types.ts";

/** Minutes from 00:00 of the first day, or a clock time such as "06:30". */
export type Time = number | string;

/** Pairs are widened to arrays, which is how TypeScript sees them in a literal or a JSON file. */
type Written<Thing> = {
  [Key in keyof Thing]: Key extends "earliest" | "latest" | "finishBy" | "from" | "to" | "start" | "end"
    ? Time
    : Key extends "shift" | "hours"
      ? Time[]
      : Key extends "breaks"
        ? Time[][]
        : Key extends "location" | "gate"
          ? number[]
          : NonNullable<Thing[Key]> extends (infer Item)[]
            ? Written<Item>[]
            : Thing[Key];
};

/** A problem as people write it, or its JSON text. */
export type ProblemInput = Written<Problem> | string;

/** What is read of a plan, or its JSON text. Every `Plan` is one. */
export type PlanInput = { routes: RouteInput[] } | string;

type RouteInput = Pick<Route, "machine"> &
  Partial<Pick<Route, "unit" | "day" | "departure" | "staysOut" | "pauses">> & {
    stops: (Pick<Stop, "field"> & Partial<Stop>)[];
  };

export type Location = Field["location"];
