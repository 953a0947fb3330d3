/** The bars of one route on the timeline, but for those of its work, which can be chosen and dragged. */

import { html, nothing } from "lit";
import { Moon } from "lucide";
import { breaksOf } from "../../../js/api/totals.ts";
import type { Field, Route, Stop } from "../../../js/api/types.ts";
import { DAY_MIN } from "../../i18n/format.ts";
import { fieldsById, machinesById } from "../../state/lookup.ts";
import type { Store } from "../../state/store.ts";
import { icon } from "../../ui/controls.ts";
import { nightsOf } from "../../ui/describe.ts";
import type { Scale } from "./scale.ts";

export function barsOf(store: Store, scale: Scale, route: Route) {
  const { t, format, state } = store;
  const fieldOf = (stop: Stop): Partial<Field> => fieldsById(state.problem).get(stop.field) ?? {};

  function bar(kind: string, start: number, end: number, title?: string) {
    const style = scale.place(start, end, route.day);
    return style ? html`<i class="bar ${kind}" .style=${style} title=${title ?? nothing}></i>` : nothing;
  }

  function night(side: "before" | "after", time: number) {
    const title = nightsOf(store, route)[side];
    const style = `left:${scale.percent(time, route.day)}%`;
    return (
      title &&
      html`<i class="night ${side}" role="img" aria-label=${title} title=${title} .style=${style}>${icon(Moon)}</i>`
    );
  }

  return {
    bar,
    outages: () =>
      (machinesById(state.problem).get(route.machine)?.outages ?? [])
        .filter(({ unit = route.unit }) => unit === route.unit)
        .map(({ from, to = Infinity }) => bar("outage", from, to)),
    wayHome: () => bar("driving", route.stops.at(-1)?.end ?? route.departure, route.return),
    nights: () => [night("before", route.departure), night("after", route.return)],

    /** They lie over whatever they interrupt. */
    pauses: (first = route.departure, last = route.return) =>
      route.pauses
        ?.filter(([from, to]) => to > first && from < last)
        .map((pause) =>
          bar(
            "pause",
            ...pause,
            `${breaksOf(route).includes(pause) ? t("Break") : t("At the center")} ${format.span(pause)}`,
          ),
        ),

    /** The drive to a stop from the time `left`, the wait there, and its lateness. */
    approach(stop: Stop, left: number) {
      const { latest = Infinity, finishBy = Infinity } = fieldOf(stop);
      const lateUntil = stop.end - finishBy > stop.arrival - latest ? stop.end : stop.arrival;
      return [
        bar("driving", left, stop.arrival),
        bar("waiting", stop.arrival, stop.start),
        bar("late", lateUntil - stop.lateMin, lateUntil),
      ];
    },

    /** From when the field can be worked on this day until the first of its limits. */
    window(stop: Stop) {
      const {
        earliest = -Infinity,
        latest = Infinity,
        finishBy = Infinity,
        hours = state.problem.hours,
      } = fieldOf(stop);
      const [first = -Infinity, last = Infinity] =
        hours?.map((time) => time + (route.day - 1) * DAY_MIN) ?? [];
      const [opens, closes] = [Math.max(earliest, first), Math.min(latest, finishBy, last)];
      const cut = (time: number, name: string) => (scale.holds(time, route.day) ? "" : name);
      // A window may be a single minute, which must still show.
      return bar(`window ${cut(opens, "opens-before")} ${cut(closes, "closes-after")}`, opens, closes + 0.1);
    },
  };
}
