/** The key to the map, drawn with the map's own symbols. */

import { html } from "lit";
import { guard } from "lit/directives/guard.js";
import type { Translate } from "../i18n/locale.ts";
import { drawArrow, drawCenter, drawField, type Inks, type Pen, penFor } from "./marks.ts";

const SAMPLE = "#2f7ed8";

function route(pen: Pen) {
  pen.context.fillStyle = SAMPLE;
  pen.context.fillRect(0, 8.25, 18, 1.5);
  drawArrow(
    pen,
    [
      [-20, 9],
      [38, 9],
    ],
    SAMPLE,
    5,
  );
}

function region({ context }: Pen) {
  Object.assign(context, { fillStyle: `${SAMPLE}26`, strokeStyle: `${SAMPLE}80` });
  context.rect(2.5, 3.5, 13, 11);
  context.fill();
  context.stroke();
}

export function legend(t: Translate, inks: Inks, has: { regions: boolean; done: boolean }) {
  const entry = (text: string, draw: (pen: Pen) => void) => {
    const symbol = () => {
      const canvas = document.createElement("canvas");
      draw(penFor(canvas, [18, 18], inks));
      return canvas;
    };
    return html`<li>${guard([inks], symbol)}${text}</li>`;
  };
  return html`<ul class="legend" aria-label=${t("Legend")}>
    ${entry(t("Center"), (pen) => drawCenter(pen, [9, 9], SAMPLE, 8))}
    ${entry(t("Field"), (pen) => drawField(pen, [9, 9], "served", SAMPLE, 5))}
    ${entry(t("Late"), (pen) => drawField(pen, [9, 10], "late", SAMPLE, 4))}
    ${entry(t("Unserved"), (pen) => drawField(pen, [9, 9], "unserved", SAMPLE, 4))}
    ${has.done ? entry(t("Done"), (pen) => drawField(pen, [9, 9], "done", SAMPLE, 5)) : ""}
    ${entry(t("Route"), route)}
    ${has.regions ? entry(t("Region"), region) : ""}
  </ul>`;
}
