/** The dialog that adds a following operation to fields. */

import { html } from "lit";
import { edited } from "../../state/list-edits.ts";
import type { Store } from "../../state/store.ts";
import { formDialog } from "../../ui/form.ts";
import { lagInput, lagLabels } from "./lags.ts";

export function askThen(store: Store, ids: string[]) {
  const { t, state } = store;
  const labels = lagLabels(t);
  const known = new Set(state.problem.machines.flatMap(({ operations }) => operations ?? []));
  formDialog<{ operation?: string; minLagMin?: number; maxLagMin?: number }>(store, {
    title: t("Add a following operation"),
    lead: t("Each field gets a new order after its last one. The lags count from the end of that work."),
    draft: {},
    inputs(bind) {
      const { label, onChange } = bind("operation", t("Operation"));
      return html`<label class="control"><span>${label}</span>
          <input required list="operations" @change=${(event: Event) => onChange((event.target as HTMLInputElement).value)}>
        </label>
        <datalist id="operations">${[...known].map((operation) => html`<option value=${operation}></option>`)}</datalist>
        <div class="grid">
          ${lagInput({ ...bind("minLagMin", labels.minLagMin), placeholder: "0" })}
          ${lagInput({ ...bind("maxLagMin", labels.maxLagMin), placeholder: t("No limit") })}
        </div>`;
    },
    submitLabel: t("Add and re-plan"),
    async submit({ operation = "", ...lags }) {
      const before = store.state.problem.fields.length;
      const errors = await store.edit(
        (problem) => edited(store, problem, { action: "then", ids, operation, ...lags }),
        { quiet: true },
      );
      const count = store.state.problem.fields.length - before;
      if (errors.length === 0)
        store.offerUndo(t("{count} order is added.|{count} orders are added.", { count }));
      return errors;
    },
  });
}
