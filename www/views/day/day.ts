/** The running day: the time, what went wrong, what that changed, and how far each task has come. */

import { css, html, nothing, type PropertyValues } from "lit";
import { CloudRain, Plus, Wrench } from "lucide";
import { declinedOf, unservedOf } from "../../../js/api/totals.ts";
import type { Status } from "../../../js/api/types.ts";
import { DAY_MIN } from "../../i18n/format.ts";
import { patched } from "../../state/edits.ts";
import { fieldsById, reasonFor, sameRoute, visitsTo } from "../../state/lookup.ts";
import { USUAL_CHANGE_COST } from "../../state/search.ts";
import { Answer, finalPlan } from "../../ui/answer.ts";
import { icon, numberInput } from "../../ui/controls.ts";
import { pieceOf } from "../../ui/describe.ts";
import { newOrderDialog } from "../../ui/editor.ts";
import { STATUSES, statusInput, statusName, watchTasks } from "../../ui/status.ts";
import { shared } from "../../ui/styles.ts";
import { unitName } from "../../ui/units.ts";
import { define, View } from "../../ui/view.ts";
import { whatChanged } from "./changes.ts";
import { askBreakdown, askRain } from "./event-dialogs.ts";
import { likelyNow, setChangeCost, setOutages } from "./events.ts";
import { Lists } from "./lists.ts";
import { askRemedy } from "./remedies.ts";
import { fact, timeSection } from "./time.ts";
import { begunStops, earlierDays, machinesOut, workLine } from "./work.ts";

const MOST_PIECES_LISTED = 3;

const styles = css`
  section { display: grid; grid-template-columns: minmax(0, 1fr); gap: 10px; padding: 12px 14px; }
  section + section { border-top: 1px solid var(--border); }
  ul { list-style: none; padding: 0; display: grid; gap: 8px; }
  li { display: flex; align-items: center; gap: 8px; overflow-wrap: anywhere; }
  li > :first-child { flex: 1; min-width: 0; }
  li.block { display: grid; gap: 2px; }
  li.driver:not(:first-child) { margin-top: 4px; }
  h4 { margin: 0; font-size: 12px; color: var(--accent); }
  .calls { display: grid; grid-template-columns: 1fr 1fr; gap: 6px; margin-top: 4px; }
  .work { display: flex; flex-wrap: wrap; align-items: center; gap: 2px 6px; }
  .work button { min-height: calc(var(--control) - 8px); padding: 0 8px; }
  li.task { display: grid; grid-template-columns: minmax(0, 1fr) 165px; gap: 2px 8px; }
  li.task small { grid-column: 1 / -1; }
  h3 { white-space: nowrap; }
  small { display: block; font-size: 12px; }
  .name { display: inline; min-height: 24px; padding: 0; border: 0; font-weight: 600; text-align: left; justify-self: start; background: none; }
  .name:hover:enabled { background: none; text-decoration: underline; }
  .now { display: flex; flex-wrap: wrap; align-items: end; gap: 8px; }
  .now > *, .events > * { flex: 1 1 auto; }
  .events, .statuses { gap: 6px; }
  .events button, .statuses button { padding-inline: 7px; font-size: 13px; }
  summary { font-weight: 400; color: var(--muted); padding: 0 0 4px; }
  .fact { display: flex; align-items: center; padding: 2px 2px 2px 12px; }
  .fact > :first-child { flex: 1; }
`;

export default class Day extends View {
  static override styles = [shared, styles];
  static override properties = { time: { state: true }, status: { state: true } };
  /** Typed, and not yet planned from. */
  declare time?: number;
  declare status?: Status;
  override watches = [
    "plan",
    "solving",
    "dragging",
    "now",
    "clock",
    "clockPaused",
    "settings",
    "baseline",
    "day",
  ] as const;

  readonly #tasks = watchTasks(this);
  readonly #changes = new Answer(
    this,
    () => {
      const plan = finalPlan(this);
      return plan && ([this.store.state.baseline, plan] as const);
    },
    async (planner, baseline, plan) => (baseline ? planner.changes(baseline, plan) : []),
  );
  #hadNews = false;
  readonly #lists = new Lists(this);

  protected override shouldUpdate() {
    return !this.store.state.dragging;
  }

  /** A row that is dealt with leaves its list, and must not take the keyboard's place with it. */
  protected override update(changed: PropertyValues) {
    const focused = this.shadowRoot?.activeElement;
    const section = focused?.closest("section");
    super.update(changed);
    if (!focused || focused.isConnected) return;
    const around = section?.isConnected ? section : this.renderRoot;
    (around.querySelector<HTMLElement>("[aria-pressed=true]") ?? around.querySelector("button"))?.focus();
  }

  /** A call is answered further down, and the first news for the drivers must not stay out of sight. */
  override updated() {
    const hasNews = Boolean(this.#changes.value?.length);
    if (hasNews && !this.#hadNews) this.scrollTo(0, 0);
    this.#hadNews = hasNews;
  }

  override render() {
    const { store } = this;
    const begun = begunStops(this.#tasks.value?.values() ?? []);
    return [
      whatChanged(store, this.#lists, this.#changes.value),
      earlierDays(store, this.#lists, begun),
      store.state.readonly ? nothing : this.#controls(),
      machinesOut(store, this.#lists, begun),
      this.#unserved(),
      this.#taskList(),
      this.#declined(),
    ];
  }

  #controls() {
    const { store } = this;
    const { t, state } = store;
    const time = this.time ?? likelyNow(store);
    const order = () => newOrderDialog(store).catch((error) => store.report(error));
    return html`<section>
      ${timeSection(store, time, (typed) => (this.time = typed))}
      <div class="row events">
        <button ?disabled=${state.problem.machines.length === 0} @click=${() => askBreakdown(store, time)}>${icon(Wrench)}${t("Breakdown")}</button>
        <button ?disabled=${!state.plan} @click=${() => askRain(store)}>${icon(CloudRain)}${t("Rained off")}</button>
        <button @click=${order}>${icon(Plus)}${t("New order")}</button>
      </div>
      ${this.#outages()}${this.#daysOff()}
      <details>
        <summary>${t("Keeping drivers' plans steady")}</summary>
        ${numberInput({
          label: t("A route changes only to save more than"),
          min: 0,
          value: state.settings.changeCost ?? USUAL_CHANGE_COST,
          onChange: (cost = 0) => setChangeCost(store, Math.max(0, cost)),
        })}
      </details>
    </section>`;
  }

  /** What is taken back is deleted, so that can be undone like any deletion. */
  #fact(text: string, remove: () => Promise<unknown[]>) {
    const { store } = this;
    return fact(store, "warning", text, async () => {
      if ((await remove()).length === 0) store.offerUndo(store.t("Taken back: {text}", { text }));
    });
  }

  /** What was over before today is history, and no longer listed. */
  get #today() {
    return this.store.format.dayOf(this.store.now ?? 0);
  }

  #outages() {
    const { store } = this;
    const { t, format, state } = store;
    return state.problem.machines.map((machine) =>
      machine.outages
        ?.filter(({ to = Infinity }) => to > (this.#today - 1) * DAY_MIN)
        .map((outage) => {
          const name = outage.unit ? format.unit(machine, outage.unit) : format.name(machine);
          const from = format.time(outage.from);
          const values = { name, from, to: format.time(outage.to ?? 0) };
          const text =
            outage.to === undefined
              ? t("{name} is out of service from {from}.", values)
              : outage.inPlace
                ? t("{name} waits where it is from {from} to {to}.", values)
                : t("{name} is out of service from {from} to {to}.", values);
          return this.#fact(text, () =>
            setOutages(store, machine.id, (outages) => outages.filter((each) => each !== outage)),
          );
        }),
    );
  }

  #daysOff() {
    const { store } = this;
    const restore = (day: number) =>
      store.edit((problem) => {
        const daysOff = problem.daysOff?.filter((each) => each !== day);
        return patched(problem, { daysOff: daysOff?.length ? daysOff : undefined });
      });
    const text = (day: number) => store.t("{day} is called off.", { day: store.format.day(day) });
    return store.state.problem.daysOff
      ?.filter((day) => day >= this.#today)
      .map((day) => this.#fact(text(day), () => restore(day)));
  }

  #unserved() {
    const { store } = this;
    const ids = store.state.plan ? unservedOf(store.state.plan).map(({ field }) => field) : [];
    if (ids.length === 0) return nothing;
    const row = (id: string) =>
      html`<li class="block">${this.#lists.name(id)}<fieldroute-remedies .store=${store} .field=${id}></fieldroute-remedies></li>`;
    return html`<section id="unserved">
      <h3>${store.t("Unserved")} <span class="badge error">${ids.length}</span></h3>
      ${this.#lists.page("unserved", ids, 3, String, row)}
    </section>`;
  }

  #declined() {
    const { store } = this;
    const { t, format, state } = store;
    const declined = state.plan ? declinedOf(state.plan) : [];
    const fields = declined.filter(({ field }) => fieldsById(state.problem).has(field));
    if (fields.length === 0) return nothing;
    const row = ({ field, revenue = 0 }: (typeof fields)[number]) => html`<li>
      <div>${this.#lists.name(field)}<small class="muted">${t("Lost revenue")} ${format.money(revenue)}</small></div>
      ${state.readonly ? nothing : html`<button @click=${() => askRemedy(store, field)}>${t("Serve it anyway")}</button>`}
    </li>`;
    return html`<section id="declined">
      <h3>${t("Declined")} <span class="badge">${fields.length}</span></h3>
      ${this.#lists.page("declined", fields, 5, ({ field }) => field, row)}
    </section>`;
  }

  #taskList() {
    const { store } = this;
    const { t, format, state } = store;
    const tasks = this.#tasks.value;
    if (!tasks || !state.plan) return nothing;
    const today = store.now === undefined || format.days === 1 ? undefined : format.dayOf(store.now);
    const day = state.day ?? (today && Math.min(today, format.days));
    const visits = (id: string) =>
      visitsTo(state.plan, id).filter(({ route }) => route.day === (day ?? route.day));
    // Declined orders have their own list.
    const fields = state.problem.fields.filter(
      ({ id }) =>
        visits(id).length > 0 ||
        (visitsTo(state.plan, id).length === 0 && reasonFor(state.plan, id)?.reason !== "declined"),
    );
    const having = (status: Status) => fields.filter(({ id }) => tasks.get(id)?.status === status);
    const shown = this.status ?? (having("underWay").length > 0 ? "underWay" : "planned");
    const arrival = (id: string) => visits(id)[0]?.stop.arrival ?? 0;
    const row = (field: (typeof fields)[number]) => {
      const task = tasks.get(field.id);
      const begun = begunStops(task ? [task] : []).filter((stop) => stop.day === (day ?? stop.day));
      const ahead = visits(field.id).filter(
        ({ route, stop }) => !begun.some((each) => sameRoute(route, each) && each.start === stop.start),
      );
      const stops = ahead.map(({ route, stop }) =>
        [unitName(store, route), format.time(stop.arrival), pieceOf(store, stop)].filter(Boolean).join(", "),
      );
      const count = stops.length - MOST_PIECES_LISTED;
      const lines =
        count > 1 ? [...stops.slice(0, MOST_PIECES_LISTED), t("and {count} more", { count })] : stops;
      const details = (lines.length + begun.length > 0 ? lines : [format.window(field)]).map(
        (line) => html`<small class="muted">${line}</small>`,
      );
      return html`<li class="task">${this.#lists.name(field.id)}${statusInput(store, field, task)}${begun.map((stop) => workLine(store, stop))}${details}</li>`;
    };
    return html`<section id="tasks">
      <h3>${t("Tasks")}${day ? ` · ${format.day(day)}` : ""}</h3>
      <div class="row statuses">
        ${STATUSES.map((status) => html`<button aria-pressed=${status === shown} @click=${() => (this.status = status)}>${statusName(t, status)} ${having(status).length}</button>`)}
      </div>
      ${this.#lists.page(
        `tasks ${shown}`,
        having(shown).sort((a, b) => arrival(a.id) - arrival(b.id)),
        20,
        ({ id }) => id,
        row,
      )}
    </section>`;
  }
}

define("fieldroute-day", Day);
