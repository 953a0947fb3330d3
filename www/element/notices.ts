import { css, html, nothing } from "lit";
import { repeat } from "lit/directives/repeat.js";
import { CircleAlert, Info, TriangleAlert, X } from "lucide";
import type { Notice } from "../state/state.ts";
import { icon, iconButton } from "../ui/controls.ts";
import { shared } from "../ui/styles.ts";
import { define, View } from "../ui/view.ts";

const ICONS = { info: Info, warning: TriangleAlert, error: CircleAlert };

export class Notices extends View {
  static override styles = [
    shared,
    css`
      .notice {
        display: flex; gap: 10px; align-items: start; margin-top: 8px; padding: 4px 4px 4px 12px; pointer-events: auto;
        background: var(--surface); border: 1px solid var(--border); border-radius: var(--radius); box-shadow: var(--shadow);
      }
      .notice > .icon { margin-top: calc(var(--control) / 2 - 8px); color: var(--accent); }
      .warning > .icon { color: var(--warning); }
      .error > .icon { color: var(--danger); }
      .error { border-color: var(--danger); }
      .stack { flex: 1; min-width: 0; gap: 6px; padding: calc(var(--control) / 2 - 10px) 0; overflow-wrap: anywhere; }
      ul { max-height: 132px; overflow: auto; padding: 0; list-style: none; font-size: 13px; color: var(--muted); }
    `,
  ];

  override watches = ["notices"] as const;

  override render() {
    return html`<div aria-live="polite">${repeat(
      this.store.state.notices,
      ({ key }) => key,
      (notice) => this.#notice(notice),
    )}</div>`;
  }

  #notice({ kind, text, details, actions, key }: Notice) {
    const { store } = this;
    return html`<div class="notice ${kind}" role=${kind === "error" ? "alert" : "status"}>
      ${icon(ICONS[kind])}
      <div class="stack">
        <p>${text}</p>
        ${details?.length ? html`<ul tabindex="0">${details.map((line) => html`<li>${line}</li>`)}</ul>` : nothing}
        ${actions?.length ? html`<div class="row">${actions.map(({ label, run }) => html`<button @click=${() => run()}>${label}</button>`)}</div>` : nothing}
      </div>
      ${iconButton(X, store.t("Dismiss"), () => store.dismiss(key))}
    </div>`;
  }
}

define("fieldroute-notices", Notices);
