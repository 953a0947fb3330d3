import { html } from "lit";
import type { GenerateOptions } from "../../js/api/types.ts";
import { type Example, examples, openExample } from "../state/examples.ts";
import { inputErrors } from "../state/screen.ts";
import type { Store } from "../state/store.ts";
import { numberInput, selectInput } from "./controls.ts";
import { formDialog } from "./form.ts";

export function examplesDialog(store: Store) {
  const { t, format } = store;
  const size = ({ centers = 0, fields = 0 }: GenerateOptions) =>
    `${t("{count} center|{count} centers", { count: centers })}, ${t("{count} field|{count} fields", { count: format.number(fields) })}`;
  const open = (example: Example) => {
    store.closeDialog();
    openExample(store, example);
  };
  const whole = { step: 1, required: true };
  const draft: GenerateOptions = { family: "farm", centers: 10, fields: 120, seed: 1 };
  formDialog(store, {
    title: t("Examples"),
    draft,
    inputs: (bind) => html`<div class="grid">
        ${examples.map(
          (example) => html`<button type="button" class="choice" @click=${() => open(example)}>
            ${example.name(t)}<small>${size(example.options)}</small>
          </button>`,
        )}
      </div>
      <h3>${t("Or make one up")}</h3>
      <div class="grid">
        ${numberInput({ ...bind("centers", t("Centers")), ...whole, min: 1 })}
        ${numberInput({ ...bind("fields", t("Fields")), ...whole, min: 0 })}
        ${selectInput({
          ...bind("family", t("Kind")),
          options: [
            ["farm", t("One day")],
            ["tight", t("Tight windows")],
            ["campaign", t("Several days")],
            ["harvest", t("Harvest week")],
            ["migration", t("Harvest migration")],
            ["spraying", t("Spraying day")],
            ["hay", t("Hay week")],
          ],
        })}
        ${numberInput({ ...bind("seed", t("Seed")), ...whole, min: 0 })}
      </div>`,
    submitLabel: t("Generate"),
    async submit(options) {
      try {
        const problem = await (await store.planner()).generate(options);
        return await store.load({ ...problem, name: size(options) }, { isExample: true });
      } catch (error) {
        if (!inputErrors(error)) store.report(error);
        return inputErrors(error) ?? [];
      }
    },
  });
}
