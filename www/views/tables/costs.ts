/** What holds for the whole problem: prices, days and units. */

import { css, html } from "lit";
import type { Costs as Prices, Problem } from "../../../js/api/types.ts";
import { patched } from "../../state/edits.ts";
import { Answer } from "../../ui/answer.ts";
import { numberInput, selectInput, textInput } from "../../ui/controls.ts";
import { shared } from "../../ui/styles.ts";
import { define, View } from "../../ui/view.ts";
import { delayed } from "./delayed-input.ts";

export default class Costs extends View {
  static override styles = [shared, css`fieldset.stack { padding: 12px; } h3 ~ h3 { margin-top: 8px; }`];

  readonly #rules = new Answer(
    this,
    () => [] as const,
    (planner) => planner.rules(),
  );

  override render() {
    const { store } = this;
    const { t, state } = store;
    const { problem } = state;
    const setting = <Key extends keyof Problem>(label: string, key: Key, replan: boolean) => ({
      label,
      value: problem[key],
      onChange: (value: Problem[Key] | undefined) =>
        store.edit((latest) => patched(latest, { [key]: value }), { replan }),
    });
    const price = (label: string, key: keyof Prices & `${string}${"Km" | "Min"}`) =>
      numberInput({
        label,
        placeholder: this.#rules.value?.defaultCosts[key]?.toString(),
        min: 0,
        value: problem.costs?.[key],
        onChange: (value) =>
          store.edit((latest) => ({ ...latest, costs: patched(latest.costs ?? {}, { [key]: value }) })),
      });
    const units = [
      ["ha", t("Hectares")],
      ["mu", t("Mu")],
      ["acre", t("Acres")],
    ] as const;
    return html`<fieldset class="stack" ?disabled=${state.readonly}>
      <h3>${t("Prices")}</h3>
      <div class="grid">
        ${textInput({ ...setting(t("Currency"), "currency", false), placeholder: t("EUR, CNY, $…") })}
        ${price(t("Driving, per km"), "perKm")}
        ${price(t("Waiting, per minute"), "waitingPerMin")}
        ${price(t("Lateness, per minute"), "latePerMin")}
      </div>
      <p class="muted">${t("Each machine has its own start cost, and may have its own cost per km.")}</p>
      <h3>${t("Days")}</h3>
      <div class="grid">
        ${delayed(setting(t("First day"), "firstDay", false), (options) => textInput({ ...options, type: "date" }))}
        ${numberInput({ ...setting(t("Number of days"), "days", true), min: 1, step: 1, placeholder: "1" })}
        ${numberInput({ ...setting(t("{label}, in minutes", { label: t("Most lateness") }), "maxLateMin", true), min: 0, placeholder: t("No limit") })}
      </div>
      <h3>${t("Areas and distances")}</h3>
      <div class="grid">
        ${selectInput({ ...setting(t("Area unit"), "areaUnit", false), value: problem.areaUnit ?? "ha", options: [...units] })}
        ${numberInput({ ...setting(t("Road km per straight km"), "detourFactor", true), min: 0, placeholder: "1", disabled: problem.distancesKm !== undefined })}
      </div>
    </fieldset>`;
  }
}

define("fieldroute-costs", Costs);
