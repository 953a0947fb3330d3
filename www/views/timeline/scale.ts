import type { Route } from "../../../js/api/types.ts";
import { DAY_MIN } from "../../i18n/format.ts";

const HOUR_MIN = 60;
const MOST_TICKS = 16;
/** The room on the axis for the mark of a night, before or after a route. */
const NIGHT_MARK_MIN = 45;

export type Scale = ReturnType<typeof createScale>;

/** One axis of clock time for all days, wide enough for every route. Times are the plan's, with their route's day. */
export function createScale(routes: Route[]) {
  const ofDay = (time: number, day: number) => time - (day - 1) * DAY_MIN;
  const room = (hasNight: unknown) => (hasNight ? NIGHT_MARK_MIN : 0);
  const earliest = routes.reduce(
    (least, route) => Math.min(least, Math.max(0, ofDay(route.departure, route.day) - room(route.from))),
    Infinity,
  );
  const latest = routes.reduce(
    (most, route) => Math.max(most, ofDay(route.return, route.day) + room(route.staysOut)),
    0,
  );
  const step = Math.max(1, Math.ceil((latest - earliest) / HOUR_MIN / MOST_TICKS)) * HOUR_MIN;
  const from = Math.floor(earliest / step) * step;
  const steps = Math.floor((latest - from) / step) + 1;
  const percent = (time: number, day: number) =>
    Math.max(0, Math.min(100, ((ofDay(time, day) - from) / (steps * step)) * 100));
  return {
    ticks: Array.from({ length: steps }, (_, index) => from + index * step),
    percent,
    /** The time at a share of the axis. */
    timeAt: (share: number, day: number) => from + share * steps * step + (day - 1) * DAY_MIN,
    holds: (time: number, day: number) => percent(time, day) > 0 && percent(time, day) < 100,
    /** The style of a bar, or nothing if none of it is on the axis. */
    place(start: number, end: number, day: number) {
      const [left, right] = [percent(start, day), percent(end, day)];
      return right > left ? `left:${left}%;width:${right - left}%` : undefined;
    },
  };
}
