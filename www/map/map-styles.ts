import { css } from "lit";

export const mapStyles = css`
  :host { display: block; position: relative; overflow: hidden; container-type: size; isolation: isolate; }
  .map.leaflet-container { position: absolute; inset: 0; z-index: 0; background: var(--map); font: inherit; touch-action: none; }
  .map:focus-visible { outline: none; }
  .map:focus-visible::after { content: ""; position: absolute; inset: 0; z-index: 500; border: 2px solid var(--accent); pointer-events: none; }
  .map > canvas { position: absolute; left: 0; top: 0; z-index: 450; transform-origin: 0 0; pointer-events: none; }
  .leaflet-tile-pane { opacity: 0.75; filter: saturate(0.7); }
  [data-dark] .leaflet-tile-pane { filter: invert(1) hue-rotate(180deg) saturate(0.5); }
  /* Between whole zoom levels, tiles that only touch would show seams. */
  .map.leaflet-container img.leaflet-tile { width: 257px !important; height: 257px !important; mix-blend-mode: normal; }
  [data-cursor="move"] .map { cursor: move; }
  [data-cursor="point"] .map { cursor: pointer; }
  [data-cursor="pick"] .map { cursor: crosshair; }

  .card, .legend, .tip { background: var(--surface); border-radius: var(--radius); box-shadow: var(--shadow); }
  .card { display: flex; align-items: center; padding: 2px; gap: 2px; outline: 1px solid var(--border); }
  .card select { border-color: transparent; }
  .top, .zoom, .foot, .prompt, .tip, .sight { position: absolute; }
  .top, .foot { display: flex; flex-wrap: wrap; gap: 8px; pointer-events: none; }
  .top { inset: 10px 56px auto 10px; }
  .top > * { pointer-events: auto; }
  .top button { padding: 4px 10px; }
  .zoom { top: 10px; right: 10px; flex-direction: column; }
  .foot { inset: auto 10px 8px 10px; align-items: end; justify-content: space-between; font-size: 12px; }
  .legend { display: flex; flex-wrap: wrap; gap: 2px 12px; padding: 5px 10px; list-style: none; }
  .legend li { display: flex; align-items: center; gap: 4px; }
  .legend canvas { width: 18px; height: 18px; }
  .corner { display: grid; justify-items: end; gap: 2px; margin-left: auto; font-size: 11px; }
  .corner > * { background: color-mix(in srgb, var(--surface) 75%, transparent); padding: 0 4px; }
  .attribution a { color: inherit; pointer-events: auto; }
  .scale { border: 1.5px solid var(--muted); border-top: 0; white-space: nowrap; }
  .prompt { top: 10px; left: 50%; translate: -50%; width: max-content; max-width: calc(100% - 110px); padding-left: 12px; gap: 12px; }
  .prompt small, .keys { display: none; color: var(--muted); }
  .map:focus-visible ~ .prompt small { display: block; }
  .map:focus-visible ~ .foot .keys { display: block; order: -1; width: 100%; background: var(--surface); padding: 4px 8px; border-radius: var(--radius); }
  .sight { display: none; inset: calc(50% - 12px); pointer-events: none; }
  .sight .icon { width: 24px; height: 24px; }
  .map:focus-visible ~ .sight { display: block; }
  .tip { padding: 6px 10px; font-size: 12px; pointer-events: none; width: max-content; max-width: 260px; overflow-wrap: anywhere; outline: 1px solid var(--border); }
  .tip strong { font-size: 13px; }

  @container (width < 800px) { .top button:nth-child(n + 3) .label { display: none; } }
  @container (width < 560px) {
    .top .label { display: none; }
    @media (pointer: coarse) { .zoom .step { display: none; } }
    .top { inset: 6px 50px auto 6px; gap: 6px; }
    .zoom { top: 6px; right: 6px; }
    .card { --control: 36px; padding: 0; gap: 0; }
    .prompt { left: 6px; top: 6px; translate: none; max-width: calc(100% - 56px); padding: 2px 2px 2px 10px; }
    .legend { gap: 0 6px; padding: 2px 6px; font-size: 10px; }
    .legend li { gap: 2px; }
    .legend canvas { width: 14px; height: 14px; }
    .foot { inset: auto 6px 6px; flex-wrap: wrap-reverse; gap: 4px; }
  }
  @container (height < 200px) { .legend, .top, .zoom .step { display: none; } }
`;
