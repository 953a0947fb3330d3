/** The running day: the time, what went wrong, what that changed, and how far each task has come. */

import { css, html, nothing, type PropertyValues } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { CloudRain, Plus, Wrench, X } from "lucide";
import { declinedOf, unservedOf } from "../../../js/api/totals.ts";
import type { Change, Status } from "../../../js/api/types.ts";
import { patched } from "../../state/edits.ts";
import { addField } from "../../state/list-edits.ts";
import { fieldsById, reasonFor, visitsTo } from "../../state/lookup.ts";
import { Answer, finalPlan } from "../../ui/answer.ts";
import { icon, iconButton, numberInput, timeInput } from "../../ui/controls.ts";
import { fieldName, pieceOf } from "../../ui/describe.ts";
import { STATUSES, statusInput, statusName, watchTasks } from "../../ui/status.ts";
import { shared } from "../../ui/styles.ts";
import { unitName } from "../../ui/units.ts";
import { define, View } from "../../ui/view.ts";
import { describeChange } from "./change-text.ts";
import { askBreakdown, askRain } from "./event-dialogs.ts";
import { likelyNow, replanFrom, setChangeCost, setOutages, USUAL_CHANGE_COST } from "./events.ts";
import { askRemedy } from "./remedies.ts";

const MOST_PIECES_LISTED = 3;

const styles = css`
  section { display: grid; grid-template-columns: minmax(0, 1fr); gap: 10px; padding: 12px 14px; }
  section + section { border-top: 1px solid var(--border); }
  ul { list-style: none; padding: 0; display: grid; gap: 8px; }
  li { display: flex; align-items: center; gap: 8px; overflow-wrap: anywhere; }
  li > :first-child { flex: 1; min-width: 0; }
  li .control { flex: 0 0 165px; }
  li.unserved { display: grid; gap: 2px; }
  h3 { white-space: nowrap; }
  small { display: block; font-size: 12px; }
  .name { display: inline; min-height: 24px; padding: 0; border: 0; font-weight: 600; text-align: left; justify-self: start; background: none; }
  .name:hover:enabled { background: none; text-decoration: underline; }
  .now { display: flex; flex-wrap: wrap; align-items: end; gap: 8px; }
  .now > *, .events > * { flex: 1 1 auto; }
  .events, .statuses { gap: 6px; }
  .events button, .statuses button { padding-inline: 7px; font-size: 13px; }
  summary { font-weight: 400; color: var(--muted); padding: 0 0 4px; }
  .callout { display: flex; align-items: center; padding: 2px 2px 2px 12px; }
  .callout > :first-child { flex: 1; }
`;

export default class Day extends View {
  static override styles = [shared, styles];
  static override properties = { time: { state: true }, status: { state: true } };
  /** Typed, and not yet planned from. */
  declare time?: number;
  declare status?: Status;
  override watches = ["plan", "solving", "dragging", "now", "settings", "baseline", "day"] as const;

  readonly #tasks = watchTasks(this);
  readonly #changes = new Answer(
    this,
    () => {
      const plan = finalPlan(this);
      return plan && ([this.store.state.baseline, plan] as const);
    },
    async (planner, baseline, plan) => (baseline ? planner.changes(baseline, plan) : []),
  );
  /** How many times "Show more" was pressed under each list. */
  readonly #pages = { unserved: 1, declined: 1, changes: 1, tasks: 1 };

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

  override render() {
    return html`${this.store.state.readonly ? nothing : this.#controls()}${this.#unserved()}${this.#whatChanged()}${this.#taskList()}${this.#declined()}`;
  }

  #controls() {
    const { store } = this;
    const { t, format, state } = store;
    const time = () => this.time ?? likelyNow(store);
    const replan = async (event: Event) => {
      event.preventDefault();
      await replanFrom(store, time());
      this.time = undefined;
    };
    const typed = (value?: number) => {
      this.time = value;
    };
    return html`<section>
      <form class="now" @submit=${replan}>
        ${timeInput(format, { label: t("Time now"), value: time(), required: true, onChange: typed })}
        <button class="primary" ?disabled=${!state.plan}>${t("Re-plan from now")}</button>
      </form>
      ${
        state.now === undefined
          ? html`<p class="muted">${t("Once machines are out, re-plan from now before you edit. What has happened then stays as it is.")}</p>`
          : this.#fact(
              "good",
              t("Everything begun before {time} stands.", { time: format.time(state.now) }),
              () => store.edit((problem) => problem, { now: null }),
            )
      }
      <div class="row events">
        <button ?disabled=${state.problem.machines.length === 0} @click=${() => askBreakdown(store, time())}>${icon(Wrench)}${t("Breakdown")}</button>
        <button ?disabled=${!state.plan} @click=${() => askRain(store)}>${icon(CloudRain)}${t("Rained off")}</button>
        <button @click=${() => addField(store)}>${icon(Plus)}${t("New order")}</button>
      </div>
      ${this.#outages()}${this.#daysOff()}
      <details>
        <summary>${t("Keeping drivers' plans steady")}</summary>
        ${numberInput({
          label: t("A field changes machine or day only to save more than"),
          min: 0,
          value: state.settings.changeCost ?? USUAL_CHANGE_COST,
          onChange: (cost = 0) => setChangeCost(store, Math.max(0, cost)),
        })}
      </details>
    </section>`;
  }

  /** Something that holds for the day, with a button that takes it back. */
  #fact(tone: string, text: string, remove: () => unknown) {
    return html`<p class="callout ${tone}"><span>${text}</span>${iconButton(X, this.store.t("Take back: {text}", { text }), remove)}</p>`;
  }

  #outages() {
    const { store } = this;
    const { t, format, state } = store;
    return state.problem.machines.map((machine) =>
      machine.outages?.map((outage) => {
        const name = outage.unit ? format.unit(machine, outage.unit) : format.name(machine);
        const from = format.time(outage.from);
        const values = { name, from, to: format.time(outage.to ?? 0) };
        const text =
          outage.to === undefined
            ? t("{name} is out of service from {from}.", values)
            : outage.inPlace
              ? t("{name} waits where it is from {from} to {to}.", values)
              : t("{name} is out of service from {from} to {to}.", values);
        return this.#fact("warning", text, () =>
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
    return store.state.problem.daysOff?.map((day) => this.#fact("warning", text(day), () => restore(day)));
  }

  #name(id: string) {
    return html`<button class="name" @click=${() => this.store.reveal({ kind: "field", id })}>${fieldName(this.store, id)}</button>`;
  }

  /** Long lists come a page at a time. */
  #list<Item>(
    name: "unserved" | "declined" | "changes" | "tasks",
    items: Item[],
    page: number,
    id: (item: Item) => string,
    row: (item: Item) => unknown,
  ) {
    const shown = items.slice(0, this.#pages[name] * page);
    const more = () => {
      this.#pages[name] *= 2;
      this.requestUpdate();
    };
    return html`<ul>${repeat(shown, id, row)}</ul>
      ${shown.length < items.length ? html`<button class="quiet" @click=${more}>${this.store.t("Show more ({count} left)", { count: items.length - shown.length })}</button>` : nothing}`;
  }

  #unserved() {
    const { store } = this;
    const ids = store.state.plan ? unservedOf(store.state.plan).map(({ field }) => field) : [];
    if (ids.length === 0) return nothing;
    const row = (id: string) =>
      html`<li class="unserved">${this.#name(id)}<fieldroute-remedies .store=${store} .field=${id}></fieldroute-remedies></li>`;
    return html`<section id="unserved">
      <h3>${store.t("Unserved")} <span class="badge error">${ids.length}</span></h3>
      ${this.#list("unserved", ids, 3, String, row)}
    </section>`;
  }

  #declined() {
    const { store } = this;
    const { t, format, state } = store;
    const declined = state.plan ? declinedOf(state.plan) : [];
    const fields = declined.filter(({ field }) => fieldsById(state.problem).has(field));
    if (fields.length === 0) return nothing;
    const row = ({ field, revenue = 0 }: (typeof fields)[number]) => html`<li>
      <div>${this.#name(field)}<small class="muted">${t("Lost revenue")} ${format.money(revenue)}</small></div>
      ${state.readonly ? nothing : html`<button @click=${() => askRemedy(store, field)}>${t("Serve it anyway")}</button>`}
    </li>`;
    return html`<section id="declined">
      <h3>${t("Declined")} <span class="badge">${fields.length}</span></h3>
      ${this.#list("declined", fields, 5, ({ field }) => field, row)}
    </section>`;
  }

  #whatChanged() {
    const { store } = this;
    const { t, format, state } = store;
    const changes = this.#changes.value;
    if (!state.baseline || !state.plan || !changes) return nothing;
    const kinds = {
      removed: ["error", t("Dropped")],
      added: ["good", t("New")],
      moved: ["warning", t("Moved")],
      retimed: ["", t("New time")],
      resized: ["", t("New area")],
      nights: ["", t("Nights")],
    };
    const row = (change: Change) => html`<li>
      <div>${this.#name(change.field)}<small class="muted">${describeChange(store, change)}</small></div>
      <span class="badge ${kinds[change.kind][0]}">${kinds[change.kind][1]}</span>
    </li>`;
    const cost = t("Cost change: {change}", {
      change: format.moneyChange(state.plan.cost.total - state.baseline.cost.total),
    });
    return html`<section id="changes">
      <div class="row" role="status"><h3 class="spacer">${t("What changed")} <span class="badge">${changes.length}</span></h3><span class="muted">${cost}</span></div>
      ${changes.length === 0 ? html`<p class="muted">${t("Every field keeps its machine and its time.")}</p>` : this.#list("changes", changes, 10, ({ field, before, after }) => JSON.stringify([field, before, after]), row)}
      ${changes.length > 0 && state.now !== undefined && !state.readonly ? html`<button @click=${() => store.set({ baseline: state.plan })}>${t("The drivers have been told")}</button>` : nothing}
    </section>`;
  }

  #taskList() {
    const { store } = this;
    const { t, format, state } = store;
    const statuses = this.#tasks.value;
    if (!statuses || !state.plan) return nothing;
    const visits = (id: string) =>
      visitsTo(state.plan, id).filter(({ route }) => route.day === (state.day ?? route.day));
    // Declined orders have their own list.
    const fields = state.problem.fields.filter(
      ({ id }) =>
        visits(id).length > 0 ||
        (visitsTo(state.plan, id).length === 0 && reasonFor(state.plan, id)?.reason !== "declined"),
    );
    const having = (status: Status) => fields.filter(({ id }) => statuses.get(id) === status);
    const shown = this.status ?? (having("underWay").length > 0 ? "underWay" : "planned");
    const arrival = (id: string) => visits(id)[0]?.stop.arrival ?? 0;
    const choose = (status: Status) => {
      this.status = status;
      this.#pages.tasks = 1;
    };
    const row = (field: (typeof fields)[number]) => {
      const stops = visits(field.id).map(({ route, stop }) =>
        [unitName(store, route), format.time(stop.arrival), pieceOf(store, stop)].filter(Boolean).join(", "),
      );
      const count = stops.length - MOST_PIECES_LISTED;
      const lines =
        count > 1 ? [...stops.slice(0, MOST_PIECES_LISTED), t("and {count} more", { count })] : stops;
      const details = (lines.length > 0 ? lines : [format.window(field)]).map(
        (line) => html`<small class="muted">${line}</small>`,
      );
      return html`<li><div>${this.#name(field.id)}${details}</div>${statusInput(store, field, shown)}</li>`;
    };
    return html`<section id="tasks">
      <h3>${t("Tasks")}${state.day ? ` · ${format.day(state.day)}` : ""}</h3>
      <div class="row statuses">
        ${STATUSES.map((status) => html`<button aria-pressed=${status === shown} @click=${() => choose(status)}>${statusName(t, status)} ${having(status).length}</button>`)}
      </div>
      ${this.#list(
        "tasks",
        having(shown).sort((a, b) => arrival(a.id) - arrival(b.id)),
        20,
        ({ id }) => id,
        row,
      )}
    </section>`;
  }
}

define("fieldroute-day", Day);
