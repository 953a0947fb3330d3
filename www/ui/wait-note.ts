/** What an order waits for, with the way to the earlier one. */

import { html, nothing } from "lit";
import { stopTarget, type Visit } from "../state/lookup.ts";
import type { Store } from "../state/store.ts";
import { orderName, type Wait } from "./describe.ts";

/** Selects an order at one of its stops. Where only one day is shown, that becomes the stop's. */
export function showOrder(store: Store, id: string, visit?: Visit) {
  if (visit && store.state.day !== undefined) store.set({ day: visit.route.day });
  store.reveal(visit ? stopTarget(visit) : { kind: "field", id });
}

export function waitNote(store: Store, wait: Wait | undefined) {
  if (!wait) return nothing;
  const { earlier, last, text } = wait;
  return html`<p class="callout wait">${text}
    <button @click=${() => showOrder(store, earlier.id, last)}>${store.t("Show {name}", { name: orderName(store, earlier) })}</button>
  </p>`;
}
