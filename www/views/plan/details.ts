/** The selected thing, and what can be done with it. */

import { css, html, nothing } from "lit";
import { X } from "lucide";
import { type Action, actionsAt } from "../../state/features.ts";
import { findRoute } from "../../state/lookup.ts";
import type { Target } from "../../state/state.ts";
import type { Store } from "../../state/store.ts";
import { icon, iconButton } from "../../ui/controls.ts";
import { describe, fieldName } from "../../ui/describe.ts";
import { shared } from "../../ui/styles.ts";
import { define, View } from "../../ui/view.ts";

export function actionButtons(store: Store, places: Action["place"][], target?: Target) {
  const actions = actionsAt(store, places, target);
  if (actions.length === 0) return nothing;
  return html`<div class="row actions">
    ${actions.map((action) => html`<button @click=${action.run}>${action.icon && icon(action.icon)}${action.label}</button>`)}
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
      .order { min-width: 16px; }
    `,
  ];

  override watches = ["selection", "plan"] as const;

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
    const { title, facts, warning } = describe(store, target) ?? {
      title: t("This machine has no route now."),
      facts: [],
    };
    return html`<section class="stack" tabindex="-1" aria-label=${t("Details")}>
      <div class="row title">
        <h2 aria-live="polite">${title}</h2>${iconButton(X, t("Close details"), () => store.set({ selection: undefined }))}
      </div>
      ${warning ? html`<p class="callout warning">${warning}</p>` : nothing}
      ${facts.length > 0 ? html`<dl>${facts.map(([name, value]) => html`<dt>${name}</dt><dd>${value}</dd>`)}</dl>` : nothing}
      ${facts.length > 0 ? actionButtons(store, this.#places(target), target) : nothing}
      ${target.kind === "route" ? this.#stops(target) : nothing}
    </section>`;
  }

  #places(target: Target): Action["place"][] {
    const { plan } = this.store.state;
    if (target.kind !== "field") return target.kind === "machine" ? [] : [target.kind];
    if (findRoute(plan, target)) return ["field", "stop"];
    return plan?.unserved.some(({ field }) => field === target.id) ? ["field", "unserved"] : ["field"];
  }

  #stops(target: Target) {
    const { store } = this;
    const { t, format } = store;
    const stops = findRoute(store.state.plan, target)?.stops.map((stop, index) => {
      const field: Target = { kind: "field", id: stop.field };
      return html`<li>
        <button class="quiet" @click=${() => store.reveal(field)} @pointerenter=${() => store.set({ hover: field })}
          @pointerleave=${() => store.set({ hover: undefined })}>
          <span class="order number muted">${index + 1}</span><span class="spacer">${fieldName(store, stop.field)}</span>
          ${stop.lateMin > 0 ? html`<span class="badge warning">${t("Late by {time}", { time: format.duration(stop.lateMin) })}</span>` : nothing}
          <span class="number muted">${format.clock(stop.start)}–${format.clock(stop.end)}</span>
        </button>
      </li>`;
    });
    return html`<ol aria-label=${t("Stops")}>${stops}</ol>`;
  }
}

define("fieldroute-details", Details);
