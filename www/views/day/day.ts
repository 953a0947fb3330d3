/** The running day: the time, what went wrong, what that changed, and how far each task has come. */

import { css, html, nothing, type PropertyValues } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { CloudRain, Plus, Wrench, X } from "lucide";
import type { Change, Placement, Status } from "../../../js/api/types.ts";
import { patched } from "../../state/edits.ts";
import { visits } from "../../state/lookup.ts";
import { Answer, finalPlan } from "../../ui/answer.ts";
import { icon, iconButton, numberInput, timeInput } from "../../ui/controls.ts";
import { shared } from "../../ui/styles.ts";
import { define, View } from "../../ui/view.ts";
import { askBreakdown, askRain } from "./event-dialogs.ts";
import { likelyNow, replanFrom, setChangeCost, setOutages, USUAL_CHANGE_COST } from "./events.ts";
import "./remedies.ts";
import { addField } from "../../state/list-edits.ts";
import { fieldName } from "../../ui/describe.ts";
import { STATUSES, statusInput, statusName, watchTasks } from "../../ui/status.ts";
import { unitName } from "../../ui/units.ts";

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
  readonly #pages = { unserved: 1, changes: 1, tasks: 1 };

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
    return html`${this.store.state.readonly ? nothing : this.#controls()}${this.#unserved()}${this.#whatChanged()}${this.#taskList()}`;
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
        const text =
          outage.to === undefined
            ? t("{name} is out of service from {from}.", { name, from })
            : t("{name} is out of service from {from} to {to}.", { name, from, to: format.time(outage.to) });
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
    name: "unserved" | "changes" | "tasks",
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
    const ids = store.state.plan?.unserved.map(({ field }) => field) ?? [];
    if (ids.length === 0) return nothing;
    const row = (id: string) =>
      html`<li class="unserved">${this.#name(id)}<fieldroute-remedies .store=${store} .field=${id}></fieldroute-remedies></li>`;
    return html`<section id="unserved">
      <h3>${store.t("Unserved")} <span class="badge error">${ids.length}</span></h3>
      ${this.#list("unserved", ids, 3, String, row)}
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
    const time = ({ arrival = 0 }: Placement) => format.time(arrival);
    const place = (at?: Placement) => (at ? [`${unitName(store, at)}, ${time(at)}`] : []);
    const row = ({ field, kind, before, after }: Change) => html`<li>
      <div>${this.#name(field)}<small class="muted">${[...place(before), ...(kind === "retimed" && after ? [time(after)] : place(after))].join(" → ")}</small></div>
      <span class="badge ${kinds[kind][0]}">${kinds[kind][1]}</span>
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
    const served = visits(state.plan);
    const fields = state.problem.fields.filter(
      ({ id }) => !state.day || (served.get(id)?.route.day ?? state.day) === state.day,
    );
    const having = (status: Status) => fields.filter(({ id }) => statuses.get(id) === status);
    const shown = this.status ?? (having("underWay").length > 0 ? "underWay" : "planned");
    const arrival = (id: string) => served.get(id)?.stop.arrival ?? 0;
    const choose = (status: Status) => {
      this.status = status;
      this.#pages.tasks = 1;
    };
    const row = (field: (typeof fields)[number]) => {
      const visit = served.get(field.id);
      const detail = visit
        ? `${unitName(store, visit.route)}, ${format.time(visit.stop.arrival)}`
        : format.window(field);
      return html`<li><div>${this.#name(field.id)}<small class="muted">${detail}</small></div>${statusInput(store, field, shown)}</li>`;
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
