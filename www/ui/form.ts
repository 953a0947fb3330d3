/** A dialog that gathers changes in a draft, and stays open with the errors if they are refused. */

import { css, html, nothing } from "lit";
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
  /** A line that says what it is about. */
  lead?: string;
  /** Whole drafts, each sent with one tap. */
  choices?: [label: string, draft: Draft][];
  draft: Draft;
  inputs: (bind: Bind<Draft>, draft: Draft) => unknown;
  /** Without it, only the choices can be sent. */
  submitLabel?: string;
  /** Resolves to the errors, if any. */
  submit: (draft: Draft) => Promise<InputError[]>;
}

class Form<Draft extends object> extends View {
  static override styles = [
    shared,
    css`
      .entry { display: flex; align-items: end; gap: 8px; padding-bottom: 12px; border-bottom: 1px solid var(--border); }
      .entry .grid { flex: 1; min-width: 0; }
      .choices { display: grid; grid-template-columns: repeat(auto-fit, minmax(120px, 1fr)); gap: 8px; }
      .choices button { min-height: 44px; }
      .grid > .check { grid-column: 1 / -1; }
    `,
  ];

  declare options: FormOptions<Draft>;
  #errors: InputError[] = [];
  #isSending = false;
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
    const choices = options.choices?.map(
      ([label, draft]) =>
        html`<button type="button" @click=${(event: Event) => this.#submit(event, draft)}>${label}</button>`,
    );
    return html`<form class="stack" @submit=${(event: Event) => this.#submit(event, options.draft)}>
      ${options.lead ? html`<p class="muted">${options.lead}</p>` : nothing}
      ${choices ? html`<div class="choices">${choices}</div>` : nothing}
      ${inputs}${errors}
      <div class="buttons">
        <button type="button" @click=${() => store.closeDialog()}>${store.t("Cancel")}</button>
        ${options.submitLabel ? html`<button class="primary">${options.submitLabel}</button>` : nothing}
      </div>
    </form>`;
  }

  async #submit(event: Event, draft: Draft) {
    event.preventDefault();
    // A second tap must not record a delay twice.
    if (this.#isSending) return;
    this.#isSending = true;
    this.#errors = await this.options.submit(draft).finally(() => (this.#isSending = false));
    if (this.#errors.length > 0) this.requestUpdate();
    else if (this.isConnected) this.store.closeDialog();
  }
}

define("fieldroute-form", Form);

export function formDialog<Draft extends object>(store: Store, options: FormOptions<Draft>) {
  store.openDialog({ title: options.title, content: Object.assign(new Form<Draft>(), { store, options }) });
}
