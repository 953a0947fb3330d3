import { css } from "lit";

export const tableStyles = css`
  .table { display: flex; flex-direction: column; height: 100%; }
  .toolbar { flex-wrap: nowrap; white-space: nowrap; }
  input[type="search"] { flex: 0 1 260px; }
  .add { width: 9.5em; flex: none; }
  @container (width < 560px) {
    .toolbar { flex-wrap: wrap; row-gap: 4px; padding-top: 0; }
    input[type="search"] { flex: 1 1 60%; }
    @supports selector(:has(*)) { .toolbar:not(:has(.add)) input[type="search"] { flex: 1 1 0; } }
    .add { flex: 1 1 40%; }
    .toolbar.ticked { column-gap: 4px; }
    .ticked button:not(.square) { padding-inline: 8px; }
    .ticked button:not(.square) .icon { display: none; }
  }
  button.list { display: block; width: 100%; padding-inline: 6px; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; font-weight: 400; text-align: left; }
  [role="row"] .check { padding-left: 6px; }
  .tick { flex: none; margin: 0 0 0 4px; }
  .toolbar.ticked { flex-wrap: nowrap; padding-block: 6px; background: var(--accent-soft); border-top: 1px solid var(--border); }
  .callout { margin: 0 12px 8px; }
  .scroller { flex: 1; overflow: auto; scroll-padding: var(--control) 0 0 110px; border-top: 1px solid var(--border); }
  .empty { position: sticky; left: 0; }
  .body { position: relative; }
  [role="row"] {
    display: grid;
    grid-template-columns: var(--columns);
    height: var(--row);
    background: var(--surface);
    border-bottom: 1px solid var(--border);
    font-variant-numeric: tabular-nums;
  }
  .body [role="row"] { position: absolute; inset-inline: 0; cursor: pointer; }
  .body [role="row"]:hover { background: var(--surface-2); }
  .body [role="row"][aria-selected="true"] { background: var(--accent-soft); cursor: auto; }
  [role="row"] > div { display: flex; align-items: center; gap: 4px; min-width: 0; padding: 0 3px; position: relative; }
  [role="row"] > :first-child { position: sticky; left: 0; z-index: 1; background: inherit; padding-left: 6px; }
  [role="row"] > .number { justify-content: flex-end; }
  [role="row"] > div > span, [role="rowheader"] button { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; padding: 0 6px; }
  [role="rowheader"] button { display: block; width: 100%; text-align: left; font-weight: 600; }
  [role="row"] :is(.control, .time-control, .delayed) { flex: 1; min-width: 0; }
  [role="row"] :is(input:not([type="checkbox"]), select) { width: 100%; padding-inline: 5px; text-overflow: ellipsis; }
  input[type="number"] { appearance: textfield; text-align: right; }
  input::-webkit-inner-spin-button { display: none; }
  .head { position: sticky; top: 0; z-index: 2; }
  .head button { padding: 0 6px; gap: 2px; font-size: 12px; line-height: 1.15; font-weight: 600; color: var(--muted); text-align: inherit; white-space: normal; }
  .head [aria-sort] button { color: var(--text); }
  .dot { display: inline-block; width: 9px; height: 9px; margin-right: 6px; border-radius: 50%; }
`;
