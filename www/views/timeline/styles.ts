import { css } from "lit";

export const timelineStyles = css`
  .timeline { display: flex; flex-direction: column; height: 100%; --label: clamp(190px, 26cqw, 260px); }
  .toolbar { padding-top: 2px; gap: 4px 12px; }
  .legend { display: flex; flex-wrap: wrap; gap: 2px 12px; padding: 0; list-style: none; font-size: 12px; color: var(--muted); }
  .hint { margin-left: auto; font-size: 12px; }
  @media (pointer: coarse) { .hint { display: none; } }
  .legend li { display: flex; align-items: center; gap: 5px; }
  .legend .bar { position: static; width: 18px; translate: none; }
  .legend .window { height: 14px; }
  .scroller { flex: 1; overflow: hidden auto; border-top: 1px solid var(--border); }
  .rows { position: relative; }
  .axis, .line { display: grid; grid-template-columns: var(--label) minmax(0, 1fr); height: var(--row); background: var(--surface); }
  .axis { position: sticky; top: 0; z-index: 3; border-bottom: 1px solid var(--border); font-size: 11px; color: var(--muted); }
  .ticks { display: grid; grid-auto-flow: column; grid-auto-columns: minmax(0, 1fr); align-items: end; }
  .ticks span { padding: 0 0 3px 3px; border-left: 1px solid var(--border); }
  .line { position: absolute; inset-inline: 0; }
  .line:hover, .line.stop { background: var(--surface-2); }
  .line.selected, .line.target { background: var(--accent-soft); }
  .label { display: flex; align-items: center; min-width: 0; }
  .label > button:first-child { flex: 1; min-width: 0; min-height: 0; height: 100%; justify-content: start; gap: 4px; padding: 0 6px; font-size: 13px; outline-offset: -2px; }
  .label button.square { min-height: 0; height: 100%; }
  .label button > span { display: flex; min-width: 0; white-space: pre; }
  .label span span { overflow: hidden; text-overflow: ellipsis; }
  .label small { margin-left: auto; color: var(--muted); font-weight: 400; white-space: nowrap; }
  .label .icon { width: 14px; height: 14px; color: var(--muted); }
  .stop .label > button:first-child { padding-left: 24px; font-weight: 400; }
  .track { position: relative; cursor: pointer; background: linear-gradient(to right, var(--border) 1px, transparent 0) 0 0 / calc(100% / var(--ticks)) 100%; }
  .bar { position: absolute; top: 50%; translate: 0 -50%; height: 16px; border-radius: 3px; }
  .driving { height: 3px; border-radius: 0; background: var(--muted); }
  .waiting { height: 10px; border-radius: 0; background: repeating-linear-gradient(135deg, var(--waiting) 0 2px, transparent 2px 4px); }
  .work { min-width: 2px; background: var(--colour, var(--accent)); box-shadow: 0 0 0 1px var(--surface); }
  .name { container-type: inline-size; z-index: 2; overflow: hidden; pointer-events: none; }
  .name span { display: none; }
  @container (width > 34px) {
    .name span { display: block; width: fit-content; max-width: 100%; padding: 0 4px; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; font: 500 11px / 16px var(--font); color: #fff; background: color-mix(in srgb, var(--colour), #000 32%); }
  }
  .piece { background-image: repeating-linear-gradient(60deg, #fff5 0 2px, transparent 2px 7px); }
  .refill { min-width: 5px; height: 22px; z-index: 1; border-radius: 99px; background: var(--text); box-shadow: 0 0 0 1px var(--surface); }
  .legend .refill { width: 5px; height: 14px; }
  .caption { position: absolute; top: 50%; translate: 0 -50%; padding: 0 10px; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; font-size: 12px; color: var(--muted); }
  .lag { height: 0; border-top: 2px dotted var(--text); border-radius: 0; top: calc(50% - 6px); }
  .work.awaited { outline: 2px dashed var(--text); outline-offset: 2px; z-index: 1; }
  .wait { flex: none; margin: 4px 12px 6px; }
  .pause { height: 24px; z-index: 1; border: solid var(--muted); border-width: 0 2px; border-radius: 0; background: var(--surface); }
  .legend .pause { width: 9px; height: 14px; }
  .night { position: absolute; top: 50%; display: flex; translate: 2px -50%; }
  .night.before { translate: calc(-100% - 2px) -50%; }
  .night .icon, .legend .icon { width: 13px; height: 13px; color: var(--text); fill: currentColor; }
  .new-day { box-shadow: 0 -1px var(--muted); }
  .work[draggable="true"] { cursor: grab; }
  .work.chosen { outline: 2px solid var(--text); z-index: 1; }
  .late { height: 5px; min-width: 3px; top: calc(50% + 11px); border-radius: 0; background: var(--late); }
  .window { height: 22px; border: solid var(--muted); border-width: 0 2px; border-radius: 0; background: color-mix(in srgb, var(--muted) 14%, transparent); }
  .window.opens-before { border-left: 0; }
  .window.closes-after { border-right: 0; }
  .outage { height: 100%; border-radius: 0; background: repeating-linear-gradient(45deg, color-mix(in srgb, var(--danger) 30%, transparent) 0 1px, transparent 1px 6px); }
  .legend .outage { height: 14px; }
  .past { height: 100%; z-index: 2; border-radius: 0; border-right: 2px solid var(--text); background: color-mix(in srgb, var(--surface) 40%, transparent); pointer-events: none; }
  .legend .past { width: 2px; height: 14px; }
  @container (width < 860px) { .hint { display: none; } }
  @container (560px <= width < 860px) { .ticks span:is(:nth-child(even), :last-child) { visibility: hidden; } }
  @container (width < 560px) {
    .timeline { --label: 132px; }
    .ticks span:is(:not(:nth-child(3n + 1)), :nth-last-child(-n + 2):not(:first-child)) { visibility: hidden; }
    .stop .label small { display: none; }
    .line:not(.stop) .label > button:first-child { flex-wrap: wrap; align-content: center; row-gap: 0; line-height: 1.1; }
    .label button > span { flex: 1 1 90px; }
    .label small { margin-left: 18px; }
  }
`;
