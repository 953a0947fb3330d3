/** A dialog that gathers changes in a draft, and stays open with the errors if they are refused. */

import { css, html } from "lit";
import type { InputError } from "../../js/api/types.ts";
import { patched } from "../state/edits.ts";
import type { Store } from "../state/store.ts";
import { shared } from "./styles.ts";
import { define, View } from "./view.ts";

/** Gives an input its value and its `onChange`. */
export type Bind<Draft> = <Key extends keyof Draft>(
  key: Key,
  label: string,
) => { label: string; value: Draft[Key]; onChange: (value: Draft[Key] | undefined) => void };

export interface FormOptions<Draft> {
  title: string;
  draft: Draft;
  inputs: (bind: Bind<Draft>, draft: Draft) => unknown;
  submitLabel: string;
  /** Resolves to the errors, if any. */
  submit: (draft: Draft) => Promise<InputError[]>;
}

class Form<Draft extends object> extends View {
  static override styles = [
    shared,
    css`
      .entry { display: flex; align-items: end; gap: 8px; padding-bottom: 12px; border-bottom: 1px solid var(--border); }
      .entry .grid { flex: 1; min-width: 0; }
      .grid > .check { grid-column: 1 / -1; }
    `,
  ];

  declare options: FormOptions<Draft>;
  #errors: InputError[] = [];
  #labels = new Map<PropertyKey, string>();

  override firstUpdated() {
    this.renderRoot.querySelector<HTMLElement>("input, select, button")?.focus();
  }

  override render() {
    const { store, options } = this;
    const bind: Bind<Draft> = (key, label) => {
      this.#labels.set(key, label);
      const onChange = (value: unknown) => {
        options.draft = patched(options.draft, { [key]: value } as Partial<Draft>);
        this.requestUpdate();
      };
      return { label, value: options.draft[key], onChange };
    };
    const inputs = options.inputs(bind, options.draft);
    const errors = this.#errors.map((error) => {
      const label = this.#labels.get(error.path.match(/(\w+)(\[\d+\])?$/)?.[1] ?? "");
      return html`<p class="callout error" role="alert">${label ? `${label}: ` : ""}${store.say(error)}</p>`;
    });
    return html`<form class="stack" @submit=${this.#submit}>
      ${inputs}${errors}
      <div class="buttons">
        <button type="button" @click=${() => store.closeDialog()}>${store.t("Cancel")}</button>
        <button class="primary">${options.submitLabel}</button>
      </div>
    </form>`;
  }

  async #submit(event: Event) {
    event.preventDefault();
    this.#errors = await this.options.submit(this.options.draft);
    if (this.#errors.length > 0) this.requestUpdate();
    else if (this.isConnected) this.store.closeDialog();
  }
}

define("fieldroute-form", Form);

export function formDialog<Draft extends object>(store: Store, options: FormOptions<Draft>) {
  store.openDialog({ title: options.title, content: Object.assign(new Form<Draft>(), { store, options }) });
}
