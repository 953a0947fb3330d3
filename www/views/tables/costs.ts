/** What holds for the whole problem: prices, days, the rules of a season, and units. */

import { css, html, nothing } from "lit";
import type { Costs as Prices, Problem } from "../../../js/api/types.ts";
import type { Format } from "../../i18n/format.ts";
import { patched } from "../../state/edits.ts";
import { Answer } from "../../ui/answer.ts";
import {
  areaInput,
  type InputOptions,
  numberInput,
  pricePerAreaInput,
  selectInput,
  spanInput,
  textInput,
} from "../../ui/controls.ts";
import { seasonLabels } from "../../ui/season-labels.ts";
import { shared } from "../../ui/styles.ts";
import { define, View } from "../../ui/view.ts";
import { delayed } from "./delayed-input.ts";
import { OptionalKeys } from "./optional-keys.ts";

export default class Costs extends View {
  static override styles = [
    shared,
    css`fieldset.stack { padding: 12px; } h3 ~ h3 { margin-top: 8px; } small { display: block; margin-top: 3px; font-size: 12px; }`,
  ];

  readonly #rules = new Answer(
    this,
    () => [] as const,
    (planner) => planner.rules(),
  );

  readonly #optional = new OptionalKeys(this);

  readonly #setting = <Key extends keyof Problem>(label: string, key: Key, replan: boolean) => ({
    label,
    value: this.store.state.problem[key],
    onChange: (value: Problem[Key] | undefined) =>
      this.store.edit((latest) => patched(latest, { [key]: value }), { replan }),
  });

  #price(label: string, key: Exclude<keyof Prices, "name" | "meta">): InputOptions<number> {
    return {
      label,
      value: this.store.state.problem.costs?.[key],
      onChange: (value) =>
        this.store.edit((latest) => ({ ...latest, costs: patched(latest.costs ?? {}, { [key]: value }) })),
    };
  }

  #season() {
    const { t, format, state } = this.store;
    const labels = seasonLabels(format);
    const setting = <Value>(
      key: string,
      options: InputOptions<Value>,
      control: (format: Format, options: InputOptions<Value>) => unknown,
      meaning: string,
    ) => ({
      key,
      title: options.label,
      input: this.#optional.shows(state.opened, key, () => options.value !== undefined)
        ? html`<div data-key=${key}>${control(format, options)}<small class="muted">${meaning}</small></div>`
        : nothing,
    });
    const settings = [
      setting(
        "minPieceHa",
        this.#setting(labels.minPieceHa, "minPieceHa", true),
        areaInput,
        t("A field may be shared between days and machines, in pieces no smaller than this."),
      ),
      setting(
        "hours",
        this.#setting(labels.hours, "hours", true),
        (format, options) => delayed(options, (each) => spanInput(format, each)),
        t("On each day, fields are worked only between these times."),
      ),
      setting(
        "delayPerHaDay",
        this.#price(labels.delayPerHaDay, "delayPerHaDay"),
        pricePerAreaInput,
        t("What waiting costs, from the first day on which a field can be worked."),
      ),
      setting(
        "revenuePerHa",
        this.#price(t("Revenue per {unit}", { unit: format.areaUnit }), "revenuePerHa"),
        pricePerAreaInput,
        t("An order that does not pay or finds no room is declined, unless it must be served."),
      ),
    ];
    const focus = (key: string) =>
      this.renderRoot.querySelector<HTMLElement>(`[data-key="${key}"] input`)?.focus();
    return html`${settings.map(({ input }) => input)}
      ${this.#optional.menu(
        t("Add a setting"),
        settings.map(({ key, title }) => [key, title]),
        focus,
      )}
      <p class="muted">${t("Nights in the field, breaks and hourly costs are columns of Machines.")}</p>`;
  }

  override render() {
    const { store } = this;
    const { t, state } = store;
    const { problem } = state;
    const setting = this.#setting;
    const price = (label: string, key: keyof Prices & `${string}${"Km" | "Min"}`) =>
      numberInput({
        ...this.#price(label, key),
        placeholder: this.#rules.value?.defaultCosts[key]?.toString(),
        min: 0,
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
      <h3>${t("Season")}</h3>
      ${this.#season()}
      <h3>${t("Areas and distances")}</h3>
      <div class="grid">
        ${selectInput({ ...setting(t("Area unit"), "areaUnit", false), value: problem.areaUnit ?? "ha", options: [...units] })}
        ${numberInput({ ...setting(t("Road km per straight km"), "detourFactor", true), min: 0, placeholder: "1", disabled: problem.distancesKm !== undefined })}
      </div>
    </fieldset>`;
  }
}

define("fieldroute-costs", Costs);
