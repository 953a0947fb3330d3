/** The look that all views share. Hosts theme it with the `--fieldroute-*` variables. */

import { css } from "lit";

/** Built for old browsers, a `light-dark()` is decided where it is declared, so a frame with its own theme needs it again. */
export const palette = css`
  :host, .frame[data-theme] {
    --surface: var(--fieldroute-surface, light-dark(#ffffff, #1a1f1c));
    --surface-2: var(--fieldroute-surface-2, light-dark(#f3f5f1, #242b27));
    --map: var(--fieldroute-map, light-dark(#fbfbf8, #121614));
    --text: var(--fieldroute-text, light-dark(#1c2620, #e7ece8));
    --muted: var(--fieldroute-muted, light-dark(#58655d, #a2afa7));
    --border: var(--fieldroute-border, light-dark(#dbe0d9, #363f39));
    --accent: var(--fieldroute-accent, light-dark(#1c7044, #6fcf97));
    --on-accent: var(--fieldroute-on-accent, light-dark(#ffffff, #0c2014));
    --accent-soft: color-mix(in srgb, var(--accent) 11%, var(--surface));
    --good: light-dark(#1c7044, #6fcf97);
    --warning: var(--fieldroute-warning, light-dark(#8f5200, #f3b75c));
    --danger: var(--fieldroute-danger, light-dark(#b3261e, #ff9a90));
  }
  @supports not (color: color-mix(in srgb, red, red)) {
    :host, .frame[data-theme] { --accent-soft: light-dark(#e6efea, #23322a); }
  }
`;

const outermost = css`
  :host {
    all: initial;
    display: block;
    color-scheme: light dark;
    --late: #e8930c;
    --waiting: #a08fd6;
    --radius: var(--fieldroute-radius, 8px);
    --shadow: 0 1px 2px #0000001a, 0 4px 16px #00000014;
    --control: 32px;
    --font: var(--fieldroute-font, system-ui, "Segoe UI", Roboto, "PingFang SC", "Microsoft YaHei", sans-serif);
    color: var(--text);
    font: 14px / 1.4 var(--font);
  }
  :host([theme="light"]) { color-scheme: light; }
  :host([theme="dark"]) { color-scheme: dark; }
  :host([hidden]) { display: none; }
  @media (pointer: coarse) { :host { --control: 40px; } }
`;

/** For the outermost element: shuts out the host page's inherited styles, and sets the colours. */
export const theme = css`${outermost}${palette}`;

export const shared = css`
  *, *::before, *::after { box-sizing: border-box; }
  * { scrollbar-width: thin; }
  [hidden] { display: none !important; }
  :focus-visible { outline: 2px solid var(--accent); outline-offset: 1px; }
  h1, h2, h3, p, ul, ol, dl, dd { margin: 0; }
  h2 { font-size: 15px; font-weight: 600; }
  h3 { font-size: 13px; font-weight: 600; }
  a { color: var(--accent); }
  summary { cursor: pointer; font-weight: 600; font-size: 13px; padding: 6px 0; }
  progress { width: 100%; accent-color: var(--accent); }
  fieldset { border: 0; margin: 0; padding: 0; min-width: 0; }
  .icon { width: 16px; height: 16px; flex: none; }
  /* The stop sign: as an outline it looks like a checkbox. */
  .icon > rect:only-child { fill: currentColor; transform: scale(0.75); transform-origin: center; }

  button, input, select, textarea {
    font: inherit;
    color: inherit;
    min-height: var(--control);
    border: 1px solid color-mix(in srgb, var(--border), var(--muted) 20%);
    border-radius: calc(var(--radius) - 2px);
    background: var(--surface);
  }
  input, select, textarea { padding: 4px 8px; min-width: 0; max-width: 100%; }
  input::placeholder, textarea::placeholder { color: var(--muted); opacity: 1; }
  input[type="checkbox"], input[type="radio"] { flex: none; min-height: 0; width: 16px; height: 16px; margin: 0; accent-color: var(--accent); }
  [aria-invalid="true"] { border-color: var(--danger); }
  @supports selector(:user-invalid) { input:user-invalid { border-color: var(--danger); } }
  button {
    display: inline-flex;
    align-items: center;
    justify-content: center;
    gap: 6px;
    padding: 4px 12px;
    font-weight: 500;
    cursor: pointer;
    touch-action: manipulation;
  }
  button:hover:enabled { background: var(--surface-2); }
  button:disabled, input:disabled, select:disabled { opacity: 0.5; cursor: default; }
  button.primary { background: var(--accent); border-color: var(--accent); color: var(--on-accent); }
  button.primary:hover:enabled { background: color-mix(in srgb, var(--accent), var(--text) 15%); }
  button.quiet { border-color: transparent; background: none; }
  button.danger { color: var(--danger); }
  button.square { width: var(--control); padding: 0; flex: none; }
  button.choice { flex-direction: column; align-items: start; justify-content: start; align-self: stretch; gap: 0; padding: 8px 12px; font-weight: 600; text-align: left; }
  button.choice small { font-size: 12px; font-weight: 400; color: var(--muted); }
  button[aria-pressed="true"], button[aria-pressed="true"]:hover:enabled { background: var(--accent-soft); color: var(--accent); }
  /* Safari on a phone zooms the page when a smaller input takes the focus. */
  @media (pointer: coarse) { input, select, textarea { font-size: 16px; } }

  .control { display: flex; flex-direction: column; gap: 3px; min-width: 0; position: relative; }
  .control > span { font-size: 12px; color: var(--muted); }
  .time-control { display: flex; align-items: end; gap: 4px; }
  .time-control > * { flex: 1 1 auto; }
  .time-control.span > * { flex: 1; min-width: 0; }
  .grid > .span { grid-column: 1 / -1; }
  @supports selector(:has(*)) { .grid > .time-control:has(select) { grid-column: 1 / -1; } }
  @supports not selector(:has(*)) { .grid > .time-control { grid-column: 1 / -1; } }
  .check { display: inline-flex; align-items: center; gap: 8px; min-height: var(--control); position: relative; }

  table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }
  th, td { padding: 6px 10px; text-align: left; border-bottom: 1px solid var(--border); }
  th { font-size: 12px; font-weight: 600; color: var(--muted); }
  .number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }

  .row, .toolbar, .buttons { display: flex; flex-wrap: wrap; align-items: center; gap: 8px; }
  .toolbar { padding: 8px 12px; }
  .buttons { justify-content: flex-end; margin-top: 8px; }
  .stack { display: flex; flex-direction: column; gap: 12px; }
  .grid { display: grid; grid-template-columns: repeat(auto-fill, minmax(150px, 1fr)); gap: 10px 12px; align-items: end; }
  .spacer { flex: 1; }
  .muted { color: var(--muted); }
  .empty { padding: 24px 16px; text-align: center; color: var(--muted); }
  .badge, .callout { --tone: var(--muted); background: color-mix(in srgb, var(--tone) 10%, var(--surface)); }
  .badge { color: var(--tone); padding: 1px 8px; border-radius: 99px; font-size: 12px; font-weight: 600; white-space: nowrap; }
  .callout { padding: 8px 12px; border-radius: var(--radius); overflow-wrap: anywhere; }
  .callout.wait { padding-block: 4px; font-size: 13px; }
  .wait button { display: inline; min-height: 24px; padding: 0; border: 0; background: none; font: inherit; text-align: left; color: var(--accent); text-decoration: underline; }
  .callout ul { padding-left: 16px; }
  .callout ul > li:only-child { list-style: none; margin-left: -16px; }
  .badge.good, .callout.good { --tone: var(--good); }
  .badge.warning, .callout.warning { --tone: var(--warning); }
  .badge.error, .callout.error { --tone: var(--danger); }
  @supports not (color: color-mix(in srgb, red, red)) { .badge, .callout { box-shadow: inset 0 0 0 1px var(--tone); } }
  .visually-hidden {
    position: absolute;
    width: 1px;
    height: 1px;
    overflow: hidden;
    clip-path: inset(50%);
    white-space: nowrap;
  }
`;
