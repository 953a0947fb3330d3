/** Why a field is unserved or declined, with a button for each remedy. */

import { css, html, nothing } from "lit";
import { isDeclined } from "../../../js/api/totals.ts";
import type { Remedy } from "../../../js/api/types.ts";
import { fieldsById, reasonFor } from "../../state/lookup.ts";
import type { Store } from "../../state/store.ts";
import { Answer, finalPlan } from "../../ui/answer.ts";
import { fieldName } from "../../ui/describe.ts";
import { shared } from "../../ui/styles.ts";
import { define, View } from "../../ui/view.ts";

class Remedies extends View {
  static override styles = [
    shared,
    css`
      :host { display: grid; gap: 6px; }
      button { justify-content: start; text-align: left; overflow-wrap: anywhere; }
    `,
  ];
  static override properties = { field: {} };
  declare field: string;
  override watches = ["plan", "solving"] as const;

  readonly #remedies = new Answer(
    this,
    () => {
      const [plan, { problem, now, readonly }] = [finalPlan(this), this.store.state];
      return plan && !readonly ? ([problem, plan, this.field, now] as const) : undefined;
    },
    (planner, problem, plan, field, now) => planner.remedies(problem, plan, field, { now }),
  );

  override render() {
    const { store } = this;
    const { t, say, state } = store;
    const unserved = reasonFor(state.plan, this.field);
    if (!unserved) return html`<p>${t("It is served now.")}</p>`;
    const { value: remedies, isCurrent } = this.#remedies;
    const again = () => {
      store.closeDialog();
      store.solve();
    };
    const button = (remedy: Remedy) =>
      html`<button ?disabled=${!isCurrent} @click=${() => this.#apply(remedy)}>${say(remedy)}</button>`;
    const earlier = fieldsById(state.problem).get(this.field)?.after?.field;
    const toEarlier = (id: string) =>
      html`<button @click=${() => askRemedy(store, id)}>${t("Remedies for {name}", { name: fieldName(store, id) })}</button>`;
    return html`<p>${say(unserved)}</p>
      ${earlier !== undefined && reasonFor(state.plan, earlier) ? toEarlier(earlier) : nothing}
      ${unserved.reason === "not-planned" && !state.readonly ? html`<button @click=${again}>${t("Plan again")}</button>` : remedies?.map(button)}
      ${remedies?.length === 0 && isCurrent ? html`<p class="muted">${t("No change to the fleet or the days would help. Check its place and its work time.")}</p>` : nothing}`;
  }

  async #apply(remedy: Remedy) {
    const { store } = this;
    try {
      const next = await (await store.planner()).applyRemedy(store.state.problem, remedy);
      if ((await store.edit(() => next)).length > 0) return;
      store.closeDialog();
      if (remedy.action !== "add-machine") return;
      store.notify({
        kind: "info",
        text: store.t("A machine is added. Check its speed, work rate and costs under Machines."),
      });
    } catch (error) {
      store.report(error);
    }
  }
}

define("fieldroute-remedies", Remedies);

export function askRemedy(store: Store, field: string) {
  const content = html`<fieldroute-remedies .store=${store} .field=${field}></fieldroute-remedies>`;
  const [reason, values] = [reasonFor(store.state.plan, field), { name: fieldName(store, field) }];
  const title =
    reason && isDeclined(reason)
      ? store.t("{name} is declined", values)
      : store.t("{name} is unserved", values);
  store.openDialog({ title, content });
}
