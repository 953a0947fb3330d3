/** The selected thing, and what can be done with it. */

import { css, html, nothing } from "lit";
import { Droplet, X } from "lucide";
import { isDeclined, refillOf, refillsOf } from "../../../js/api/totals.ts";
import type { Field, Refill } from "../../../js/api/types.ts";
import { shownRoutes } from "../../map/scene.ts";
import { type Action, actionsAt } from "../../state/features.ts";
import {
  fieldsById,
  findRoute,
  findVisit,
  ordersOn,
  reasonFor,
  routeTarget,
  stationsById,
  stopTarget,
  type Visit,
  visitsTo,
} from "../../state/lookup.ts";
import type { PieceKey, Target } from "../../state/state.ts";
import type { Store } from "../../state/store.ts";
import { icon, iconButton } from "../../ui/controls.ts";
import {
  amountOf,
  describe,
  fieldName,
  orderName,
  pieceOf,
  refillName,
  refillTime,
  routeName,
} from "../../ui/describe.ts";
import { shared } from "../../ui/styles.ts";
import { define, View } from "../../ui/view.ts";
import { showOrder, waitNote } from "../../ui/wait-note.ts";

const MOST_REFILLS_LISTED = 200;

export function actionButtons(store: Store, places: Action["place"][], target?: Target) {
  const actions = actionsAt(store, places, target);
  if (actions.length === 0) return nothing;
  // The second click of a double click was meant for whatever opened these, before they were there.
  const onClick = (run: () => unknown) => (event: MouseEvent) => event.detail > 1 || run();
  return html`<div class="row actions">
    ${actions.map((action) => html`<button @click=${onClick(action.run)}>${action.icon && icon(action.icon)}${action.label}</button>`)}
  </div>`;
}

export class Details extends View {
  static override styles = [
    shared,
    css`
      :host { display: block; overflow: auto; }
      section { padding: 4px 14px 14px; gap: 8px; outline: none; }
      .title { flex-wrap: nowrap; margin: 0 -8px -6px 0; }
      h2 { flex: 1; overflow-wrap: anywhere; }
      dl { display: grid; grid-template-columns: auto 1fr; gap: 2px 14px; font-size: 13px; overflow-wrap: anywhere; }
      dt { color: var(--muted); white-space: nowrap; }
      .actions { gap: 6px; }
      .actions button { padding: 2px 9px; font-size: 13px; }
      ol { padding: 0; list-style: none; margin: 0 -6px; font-size: 13px; }
      ol button { width: 100%; padding: 0 6px; gap: 8px; font-weight: 400; text-align: left; min-height: calc(var(--control) - 4px); }
      ol .spacer { overflow-wrap: anywhere; }
      ol small { display: block; font-size: 12px; color: var(--muted); }
      ol [aria-pressed="true"] small { color: inherit; }
      .order { min-width: 16px; }
      .order .icon { display: block; width: 14px; height: 14px; }
    `,
  ];

  override watches = ["selection", "plan", "day"] as const;

  #shown?: Target;
  #opener?: HTMLElement;

  /** A row chosen with the keyboard hands the focus to its details, and gets it back when they close. */
  override updated() {
    const { selection } = this.store.state;
    if (selection === this.#shown) return;
    this.#shown = selection;
    let focused = document.activeElement;
    while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
    const isRow = focused?.matches("[aria-current]:focus-visible");
    if (isRow) this.#opener = focused as HTMLElement;
    if (isRow || (this.#opener && focused === document.body))
      this.renderRoot.querySelector("section")?.focus();
  }

  override disconnectedCallback() {
    super.disconnectedCallback();
    if (document.activeElement === document.body) this.#opener?.focus();
  }

  override render() {
    const { store } = this;
    const { t, state } = store;
    const target = state.selection;
    if (!target) return nothing;
    const { title, facts, warning, remark, wait } = describe(store, target) ?? {
      title: t("This machine has no route now."),
      facts: [],
    };
    return html`<section class="stack" tabindex="-1" aria-label=${t("Details")}>
      <div class="row title">
        <h2 aria-live="polite">${title}</h2>${iconButton(X, t("Close details"), () => store.set({ selection: undefined }))}
      </div>
      ${target.kind === "field" ? this.#orders(target.id) : nothing}
      ${warning ? html`<p class="callout warning">${warning}</p>` : nothing}
      ${remark ? html`<p class="callout">${remark}</p>` : nothing}
      ${waitNote(store, wait)}
      ${facts.length > 0 ? html`<dl>${facts.map(([name, value]) => html`<dt>${name}</dt><dd>${value}</dd>`)}</dl>` : nothing}
      ${facts.length > 0 ? actionButtons(store, this.#places(target), target) : nothing}
      ${target.kind === "route" ? this.#stops(target) : target.kind === "field" ? this.#pieces(target) : this.#refillsAt(target)}
    </section>`;
  }

  #places(target: Target): Action["place"][] {
    const { plan } = this.store.state;
    if (target.kind !== "field") return target.kind === "machine" ? [] : [target.kind];
    if (findRoute(plan, target)) return ["field", "stop"];
    const reason = reasonFor(plan, target.id);
    return reason ? ["field", isDeclined(reason) ? "declined" : "unserved"] : ["field"];
  }

  #stops(target: Target) {
    const { store } = this;
    const route = findRoute(store.state.plan, target);
    if (!route?.stops.length) return nothing;
    const rows = route.stops.map((stop, index) => {
      const refill = refillOf(stop);
      const kind = refill && stationsById(store.state.problem).has(refill.station) ? "station" : "center";
      return [
        refill ? this.#refill(refill, refillName(store, refill), { kind, id: refill.station }) : nothing,
        this.#visit({ route, stop }, index, fieldName(store, stop.field)),
      ];
    });
    return html`<ol aria-label=${store.t("Stops")}>${rows}</ol>`;
  }

  /** The refills at a station or a center, as they come. */
  #refillsAt({ kind, id }: Target & { id: string }) {
    const { store } = this;
    const rows = (kind === "machine" ? [] : shownRoutes(store.state))
      .flatMap((route) => refillsOf(route).map((refill) => ({ route, refill })))
      .filter(({ refill }) => refill.station === id)
      .sort((a, b) => a.refill.arrival - b.refill.arrival)
      .slice(0, MOST_REFILLS_LISTED)
      .map(({ route, refill }) => this.#refill(refill, routeName(store, route), routeTarget(route)));
    return rows.length > 0 ? html`<ol aria-label=${store.t("Refills")}>${rows}</ol>` : nothing;
  }

  #refill(refill: Refill & { amount: number }, name: string, target: Target) {
    const { store } = this;
    return this.#row(
      target,
      html`<span class="order muted">${icon(Droplet)}</span><span class="spacer">${name}<small>${amountOf(store, refill.amount)}</small></span>
        <span class="number muted">${refillTime(store, refill)}</span>`,
    );
  }

  /** The way from one order on a field to its others. */
  #orders(id: string) {
    const { store } = this;
    const { t, format, state } = store;
    const field = fieldsById(state.problem).get(id);
    const orders = field ? ordersOn(state.problem, field) : [];
    if (orders.length < 2) return nothing;
    const row = (order: Field) => {
      const [[first], reason] = [visitsTo(state.plan, order.id), reasonFor(state.plan, order.id)];
      const left =
        reason &&
        (isDeclined(reason)
          ? html`<span class="badge">${t("Declined")}</span>`
          : html`<span class="badge error">${t("Unserved")}</span>`);
      return html`<li>
        <button class="quiet" aria-pressed=${order === field} @click=${() => showOrder(store, order.id, first)}>
          <span class="spacer">${orderName(store, order)}</span>${left ?? html`<span class="number">${first && format.time(first.stop.start)}</span>`}
        </button>
      </li>`;
    };
    return html`<ol aria-label=${t("Orders on this field")}>${orders.map(row)}</ol>`;
  }

  #pieces({ id, on }: { id: string; on?: PieceKey }) {
    const { store } = this;
    const visits = visitsTo(store.state.plan, id);
    if (visits.length < 2) return nothing;
    const chosen = on && findVisit(store.state.plan, { id, on });
    const rows = visits.map((visit, index) =>
      this.#visit(visit, index, routeName(store, visit.route), visit === chosen),
    );
    return html`<ol aria-label=${store.t("Pieces")}>${rows}</ol>`;
  }

  #visit(visit: Visit, index: number, name: string, chosen?: boolean) {
    const { store } = this;
    const { t, format } = store;
    const { stop } = visit;
    const content = html`<span class="order number muted">${index + 1}</span><span class="spacer">${name}<small>${pieceOf(store, stop)}</small></span>
        ${stop.lateMin > 0 ? html`<span class="badge warning">${t("Late by {time}", { time: format.duration(stop.lateMin) })}</span>` : nothing}
        <span class="number muted">${format.span([stop.start, stop.end])}</span>`;
    return this.#row(stopTarget(visit), content, chosen);
  }

  #row(target: Target, content: unknown, chosen?: boolean) {
    const { store } = this;
    return html`<li>
      <button class="quiet" aria-pressed=${chosen ?? nothing} @click=${() => store.reveal(target)}
        @pointerenter=${() => store.set({ hover: target })} @pointerleave=${() => store.set({ hover: undefined })}>${content}</button>
    </li>`;
  }
}

define("fieldroute-details", Details);
