/** Opens a driver's report in the planner, and records its work once. */

import { html } from "lit";
import { explain } from "../../js/api/failure.ts";
import { decode } from "../../js/api/links/codec.ts";
import { REPORT, type Report } from "../../js/api/links/report.ts";
import type { InputError, ReportedStop, Worked } from "../../js/api/types.ts";
import { isLive } from "../state/clock.ts";
import { fieldsById } from "../state/lookup.ts";
import { record } from "../state/record.ts";
import type { Store } from "../state/store.ts";
import { errorList } from "../ui/controls.ts";
import { fieldName } from "../ui/describe.ts";
import { formDialog } from "../ui/form.ts";
import { sameUnit, stopCounts, type Unit, unitInput, unitName, unitsOf } from "../ui/units.ts";

/** A sheet has whole minutes, and areas to a hundredth. */
const isSame = (stop: ReportedStop, { start, end, areaHa = stop.areaHa }: Worked) =>
  Math.abs(start - stop.start) < 1 && Math.abs(end - stop.end) < 1 && Math.abs(areaHa - stop.areaHa) < 0.011;

/** What is recorded of the unit's work on a reported field, on the report's day or at its times. */
function recordsOf({ state, format }: Store, report: Report, stop: ReportedStop) {
  const all = fieldsById(state.problem).get(stop.field)?.worked ?? [];
  const own = all.filter(({ machine, unit = 1 }) => sameUnit({ machine, unit }, report));
  return own.filter((entry) => format.dayOf(entry.start) === report.day || isSame(stop, entry));
}

async function take(store: Store, { day, stops }: Report, { machine, unit }: Unit) {
  const now = isLive(store.state) ? undefined : Math.max(store.now ?? 0, ...stops.map(({ end }) => end));
  const errors = await record(store, { action: "report", machine, unit, day, stops }, { now, quiet: true });
  if (errors.length > 0) return errors;
  const values = { name: unitName(store, { machine, unit }), count: stops.length };
  store.offerUndo(
    store.t("{count} stop of {name} is recorded.|{count} stops of {name} are recorded.", values),
  );
  store.dismiss("report");
  store.openPanel("day");
  return errors;
}

/** For a report that cannot be taken as it is. The notice keeps it at hand while another scenario is opened. */
function ask(store: Store, report: Report, doubt: string, errors: InputError[] = []) {
  const { t, say, format, state } = store;
  const actions = [{ label: t("Show the report"), run: () => present(store, report) }];
  const text = t("The report from {name} is not recorded yet.", { name: unitName(store, report) });
  store.notify({ key: "report", kind: "info", sticky: true, text, actions });
  const units = unitsOf(state.problem.machines);
  const line = ({ field, start, end, areaHa }: ReportedStop) =>
    html`<li>${fieldName(store, field)}: ${format.window({ earliest: start, latest: end })}, ${format.area(areaHa)}</li>`;
  formDialog<Unit>(store, {
    title: t("A driver's report"),
    lead: [report.name, report.firstDay].filter(Boolean).join(" · "),
    draft: units.find((unit) => sameUnit(unit, report)) ?? units[0] ?? report,
    inputs: (bind, draft) => {
      const choose = ({ machine, unit }: Unit) => {
        bind("machine", t("Machine")).onChange(machine);
        bind("unit", t("Machine")).onChange(unit);
      };
      return html`<p class="callout warning">${doubt}</p>${errorList(say, errors)}
        <ul>${report.stops.map(line)}</ul>${unitInput(store, draft, choose, stopCounts(store, report.day))}`;
    },
    submitLabel: t("Record it"),
    submit: (unit) => take(store, report, unit),
  });
}

async function present(store: Store, report: Report) {
  await store.settled();
  const { t, state } = store;
  const { problem } = state;
  if (report.firstDay !== problem.firstDay || report.name !== problem.name) {
    const doubt = t(
      "Its plan had another name or first day than the open one. Open that under Scenarios, unless this is it.",
    );
    return ask(store, report, doubt);
  }
  if (!unitsOf(problem.machines).some((unit) => sameUnit(unit, report)))
    return ask(
      store,
      report,
      t("The open plan has no machine of that id. Choose the one that did the work."),
    );
  const known = report.stops.map((stop) => ({ stop, entries: recordsOf(store, report, stop) }));
  if (known.every(({ stop, entries }) => entries.some((entry) => isSame(stop, entry)))) {
    store.dismiss("report");
    return store.notify({ kind: "info", text: t("This report is already recorded.") });
  }
  const isContradicted = (entry: Worked) => !report.stops.some((stop) => isSame(stop, entry));
  if (known.some(({ entries }) => entries.some(isContradicted)))
    return ask(
      store,
      report,
      t("Other times or areas are recorded for some of these stops. The report would replace them."),
    );
  const errors = await take(store, report, report);
  if (errors.length > 0) ask(store, report, t("That cannot be used, so nothing was changed."), errors);
}

/** Records the report in `fragment`, or says what is wrong with it. */
export async function openReport({ store }: { store: Store }, fragment: string) {
  try {
    await present(store, await decode(REPORT, fragment));
    store.dismiss("link");
  } catch (error) {
    store.notify({ key: "link", kind: "error", text: explain(store.t, error) });
  }
}
