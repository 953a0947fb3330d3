/** The dialogs for a breakdown and for rain. */

import { html, nothing } from "lit";
import { DAY_MIN } from "../../i18n/format.ts";
import { isLive, phaseOf } from "../../state/clock.ts";
import { findRoute } from "../../state/lookup.ts";
import type { Store } from "../../state/store.ts";
import { checkbox, selectInput, timeInput } from "../../ui/controls.ts";
import { formDialog } from "../../ui/form.ts";
import { dayOptions, stopCounts, type Unit, unitInput, unitsOf } from "../../ui/units.ts";
import { callOff, likelyNow, setOutages, tell } from "./events.ts";

/** Without a clock to go by, the dispatcher says whether a time has come. */
const isTimeUnknown = ({ state }: Store) => !isLive(state) && phaseOf(state.problem) !== "before";

/** `time` is the best guess of when it happened. */
export function askBreakdown(store: Store, time = likelyNow(store), unit?: Unit) {
  const { t, format, state } = store;
  const likely =
    unit ??
    findRoute(state.plan, state.selection) ??
    state.plan?.routes.find((route) => route.return > time) ??
    unitsOf(state.problem.machines)[0];
  if (!likely) return;
  formDialog<{ unit: Unit; from?: number; to?: number; inPlace?: boolean; happened: boolean }>(store, {
    title: t("Breakdown"),
    draft: { unit: likely, from: time, inPlace: true, happened: isTimeUnknown(store) },
    submitLabel: t("Re-plan"),
    inputs: (
      bind,
      draft,
    ) => html`${unitInput(store, draft.unit, bind("unit", t("Machine")).onChange, stopCounts(store))}
      ${timeInput(format, { ...bind("from", t("Out of service from")), required: true })}
      ${timeInput(format, { ...bind("to", t("Back in service at (if known)")), usualDay: format.dayOf(draft.from ?? 0) })}
      ${draft.to === undefined ? nothing : checkbox(bind("inPlace", t("It waits where it is, and then goes on")))}
      ${isTimeUnknown(store) ? checkbox(bind("happened", t("It has already happened: keep all work up to then"))) : nothing}
      ${draft.inPlace && draft.to !== undefined ? nothing : html`<p class="muted">${t("What it has worked stands. The rest is planned again.")}</p>`}`,
    async submit({ unit: { machine, unit }, from = 0, to, inPlace, happened }) {
      const outage = to === undefined ? { unit, from } : { unit, from, to, ...(inPlace && { inPlace }) };
      if (happened || store.now !== undefined)
        return tell(store, { action: "breakdown", machine, ...outage }, happened ? from : undefined);
      const errors = await setOutages(store, machine, (outages) => [...outages, outage]);
      if (errors.length === 0) store.openPanel("day");
      return errors;
    },
  });
}

export function askRain(store: Store) {
  const { t, format, state, now } = store;
  const today = Math.min(format.dayOf(now ?? 0), format.days);
  const day = state.day ?? today;
  /** On a day that has not come, no work has stopped. */
  const mayHaveBegun = (day: number) => isTimeUnknown(store) || (now !== undefined && day <= today);
  formDialog<{ day: number; from?: number }>(store, {
    title: t("Rained off"),
    draft: { day, from: day === today && now !== undefined ? now % DAY_MIN : undefined },
    submitLabel: t("Re-plan"),
    inputs: (
      bind,
      draft,
    ) => html`${format.days > 1 ? selectInput({ ...bind("day", t("Day")), options: dayOptions(store) }) : nothing}
      ${mayHaveBegun(draft.day) ? timeInput(format, { ...bind("from", t("Work stopped at (empty: the whole day is lost)")), days: 1 }) : nothing}
      <p class="muted">${t("The area that is done stands. The rest moves to the next day, with its windows. A day is added if needed.")}</p>`,
    submit({ day, from }) {
      const stopped = from !== undefined && mayHaveBegun(day) ? (day - 1) * DAY_MIN + from : undefined;
      if (stopped === undefined && store.now === undefined) return callOff(store, day);
      return tell(
        store,
        { action: "rain", day, from: stopped ?? (day - 1) * DAY_MIN },
        isTimeUnknown(store) ? stopped : undefined,
      );
    },
  });
}
