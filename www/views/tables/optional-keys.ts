import { html, nothing, type ReactiveControllerHost } from "lit";

/** Keeps the keys that a problem does not use out of sight, until they are chosen from a menu. */
export class OptionalKeys {
  /** A key stays once it has been shown, so that emptying its last value does not take its input away. */
  readonly #shown = new Set<string>();
  #opened?: number;

  constructor(private readonly host: ReactiveControllerHost) {}

  /** `opened` counts the problems opened: another one starts with its own keys alone. */
  shows(opened: number, key: string, isUsed: () => boolean) {
    if (opened !== this.#opened) this.#shown.clear();
    this.#opened = opened;
    if (!this.#shown.has(key) && isUsed()) this.#shown.add(key);
    return this.#shown.has(key);
  }

  /** Offers those of `keys` that are out of sight. `onAdd` runs once the chosen one is drawn. */
  menu(label: string, keys: [key: string, title: string][], onAdd: (key: string) => void) {
    const hidden = keys.filter(([key]) => !this.#shown.has(key));
    if (hidden.length === 0) return nothing;
    const add = async (event: Event) => {
      const select = event.target as HTMLSelectElement;
      const key = select.value;
      select.selectedIndex = 0;
      this.#shown.add(key);
      this.host.requestUpdate();
      await this.host.updateComplete;
      onAdd(key);
    };
    return html`<select class="add" aria-label=${label} @change=${add}>
      <option value="" hidden>${label}</option>
      ${hidden.map(([key, title]) => html`<option value=${key}>${title}</option>`)}
    </select>`;
  }
}
