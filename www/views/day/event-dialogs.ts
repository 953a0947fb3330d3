/** The dialogs for a breakdown and for rain. */

import { html, nothing } from "lit";
import type { InputError } from "../../../js/api/types.ts";
import { DAY_MIN } from "../../i18n/format.ts";
import { findRoute } from "../../state/lookup.ts";
import { inputErrors } from "../../state/screen.ts";
import type { Store } from "../../state/store.ts";
import { checkbox, selectInput, timeInput } from "../../ui/controls.ts";
import { formDialog } from "../../ui/form.ts";
import { dayOptions, stopCounts, type Unit, unitInput, unitsOf } from "../../ui/units.ts";
import { likelyNow, rainOff, setOutages } from "./events.ts";

/** Leads on to the list of what changed. */
async function followUp(store: Store, edit: Promise<InputError[]>) {
  const errors = await edit.catch((error) => inputErrors(error) ?? Promise.reject(error));
  if (errors.length === 0) store.openPanel("day");
  return errors;
}

/** `time` is the best guess of when it happened. */
export function askBreakdown(store: Store, time = likelyNow(store)) {
  const { t, format, state } = store;
  const likely =
    findRoute(state.plan, state.selection) ??
    state.plan?.routes.find((route) => route.return > time) ??
    unitsOf(state.problem.machines)[0];
  if (!likely) return;
  formDialog<{ unit: Unit; from?: number; to?: number; inPlace?: boolean; happened: boolean }>(store, {
    title: t("Breakdown"),
    draft: { unit: likely, from: time, happened: true },
    submitLabel: t("Re-plan"),
    inputs: (
      bind,
      draft,
    ) => html`${unitInput(store, draft.unit, bind("unit", t("Machine")).onChange, stopCounts(store))}
      ${timeInput(format, { ...bind("from", t("Out of service from")), required: true })}
      ${timeInput(format, bind("to", t("Back in service at (if known)")))}
      ${draft.to === undefined ? nothing : checkbox(bind("inPlace", t("It waits where it is, and then goes on")))}
      ${checkbox(bind("happened", t("It has already happened: keep all work up to then")))}
      ${draft.inPlace && draft.to !== undefined ? nothing : html`<p class="muted">${t("The stops it has finished stand. The rest go to other machines.")}</p>`}`,
    submit({ unit: { machine, unit }, from = 0, to, inPlace, happened }) {
      const now = happened ? Math.max(from, store.state.now ?? 0) : undefined;
      const outage = to === undefined ? { unit, from } : { unit, from, to, ...(inPlace && { inPlace }) };
      return followUp(
        store,
        setOutages(store, machine, (outages) => [...outages, outage], now),
      );
    },
  });
}

export function askRain(store: Store) {
  const { t, format, state } = store;
  const today = Math.min(format.dayOf(state.now ?? 0), format.days);
  const day = state.day ?? today;
  formDialog<{ day: number; from?: number }>(store, {
    title: t("Rained off"),
    draft: { day, from: day === today && state.now !== undefined ? state.now % DAY_MIN : undefined },
    submitLabel: t("Re-plan"),
    inputs: (
      bind,
    ) => html`${format.days > 1 ? selectInput({ ...bind("day", t("Day")), options: dayOptions(store) }) : nothing}
      ${timeInput(format, { ...bind("from", t("Work stopped at (empty: the whole day is lost)")), days: 1 })}
      <p class="muted">${t("Finished work stands. The rest moves to the next day, with its windows. A day is added if needed.")}</p>`,
    submit: ({ day, from }) =>
      followUp(store, rainOff(store, day, from === undefined ? undefined : (day - 1) * DAY_MIN + from)),
  });
}
