/** What a driver calls to say. Each dialog has the usual answers as buttons, so that a call takes two taps. */

import { html, nothing } from "lit";
import type { DayEvent, Work } from "../../../js/api/types.ts";
import { DAY_MIN } from "../../i18n/format.ts";
import type { Store } from "../../state/store.ts";
import { areaInput, numberInput } from "../../ui/controls.ts";
import { fieldName } from "../../ui/describe.ts";
import { type FormOptions, formDialog } from "../../ui/form.ts";
import { unitName } from "../../ui/units.ts";
import { askBreakdown } from "./event-dialogs.ts";
import { tell } from "./events.ts";

/** A stop that has begun. */
export type Begun = Work & { field: string };

const LATE_MIN = [15, 30, 45, 60, 90, 120];
const REPAIR_MIN = [30, 60, 120, 240];
const SHARES = [0.25, 0.5, 0.75];

/** An event at one stop. */
const eventAt = ({ field, machine, unit, day, start }: Begun, event: DayEvent): DayEvent => ({
  field,
  machine,
  unit,
  day,
  start,
  ...event,
});

function ask(store: Store, stop: Begun, title: string, options: Partial<FormOptions<DayEvent>>) {
  const { format } = store;
  const where = [unitName(store, stop), fieldName(store, stop.field), format.span([stop.start, stop.end])];
  formDialog<DayEvent>(store, {
    title,
    lead: [...where, format.area(stop.areaHa)].join(" · "),
    draft: { action: "confirm" },
    inputs: () => nothing,
    submit: (event) => tell(store, eventAt(stop, event)),
    ...options,
  });
}

export function askLate(store: Store, stop: Begun) {
  const { t, format } = store;
  ask(store, stop, t("Running late"), {
    choices: LATE_MIN.map((minutes) => [`+${format.duration(minutes)}`, { action: "late", minutes }]),
    draft: { action: "late" },
    inputs: (bind) => numberInput({ ...bind("minutes", t("Or minutes behind")), min: 0, required: true }),
    submitLabel: t("Re-plan"),
  });
}

export function askFinished(store: Store, stop: Begun) {
  const { t, format, now = 0 } = store;
  ask(store, stop, t("Finished early"), {
    choices: [[t("Finished by {time}", { time: format.clock(now) }), { action: "finished" }]],
  });
}

function partDone({ t, format }: Store, stop: Begun): Partial<FormOptions<DayEvent>> {
  const part = (share: number): [string, DayEvent] => {
    const areaHa = Math.round(100 * share * stop.areaHa) / 100;
    return [`${100 * share}% · ${format.area(areaHa)}`, { action: "part-done", areaHa }];
  };
  return {
    choices: SHARES.map(part),
    draft: { action: "part-done" },
    inputs: (bind) => html`${areaInput(format, { ...bind("areaHa", t("Or the area done")), required: true })}
      <p class="muted">${t("The rest is planned again.")}</p>`,
    submitLabel: t("Re-plan"),
  };
}

export function askPartDone(store: Store, stop: Begun) {
  ask(store, stop, store.t("Part done"), partDone(store, stop));
}

export function askBrokenDown(store: Store, stop: Begun) {
  const { t, format, now = 0 } = store;
  const repaired = (minutes: number): [string, DayEvent] => [
    t("Goes on in {time}", { time: format.duration(minutes) }),
    { action: "breakdown", to: now + minutes, inPlace: true },
  ];
  const tomorrow = Math.max(stop.day, format.dayOf(now)) * DAY_MIN;
  const other = () => askBreakdown(store, now, stop);
  ask(store, stop, t("Broken down"), {
    choices: [
      ...REPAIR_MIN.map(repaired),
      [t("Out for today"), { action: "breakdown", to: tomorrow }],
      [t("Out until further notice"), { action: "breakdown" }],
    ],
    inputs: () => html`<button type="button" class="quiet" @click=${other}>${t("Other times…")}</button>`,
  });
}

/** For work that the clock assumes, or that was recorded wrongly. */
export function askCorrection(store: Store, stop: Begun) {
  const { t, now = Infinity } = store;
  const { choices = [], ...options } = partDone(store, stop);
  const asPlanned: typeof choices = [[t("Done as planned"), { action: "confirm" }]];
  ask(store, stop, t("What was done?"), {
    ...options,
    choices: [
      ...(stop.assumed && stop.end <= now ? asPlanned : []),
      ...choices,
      [t("Not done"), { action: "not-done" }],
    ],
  });
}
