/** The key to the map, drawn with the map's own symbols. */

import { html } from "lit";
import { guard } from "lit/directives/guard.js";
import { breaksOf, isDeclined, refillOf, unservedOf } from "../../js/api/totals.ts";
import type { Translate } from "../i18n/locale.ts";
import { findRoute, ordersOn } from "../state/lookup.ts";
import type { State } from "../state/state.ts";
import {
  drawArrow,
  drawBreak,
  drawCenter,
  drawField,
  drawNight,
  drawOrders,
  drawPieces,
  drawRefill,
  drawStation,
  type Inks,
  type Pen,
  penFor,
} from "./marks.ts";

const SAMPLE = "#2f7ed8";
const SLICES = [
  { share: 0.4, colour: SAMPLE },
  { share: 0.35, colour: "#2a9d5c" },
  { share: 0.25, colour: SAMPLE },
];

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

const orders = (pen: Pen) => drawOrders(pen, [9, 9], 5, () => drawPieces(pen, [9, 9], SLICES, 5.75));

function region({ context }: Pen) {
  Object.assign(context, { fillStyle: `${SAMPLE}26`, strokeStyle: `${SAMPLE}80` });
  context.rect(2.5, 3.5, 13, 11);
  context.fill();
  context.stroke();
}

export function legend(t: Translate, inks: Inks, { problem, plan, selection }: State) {
  const routes = plan?.routes ?? [];
  const has = {
    regions: problem.centers.length > 1,
    stations: problem.stations?.length,
    refills: routes.some(({ stops }) => stops.some(refillOf)),
    orders: problem.fields.some((field) => ordersOn(problem, field).length > 1),
    done: problem.fields.some(({ status }) => status === "done"),
    declined: plan?.unserved.some(isDeclined),
    pieces: routes.some(({ stops }) => stops.some(({ areaHa }) => areaHa !== undefined)),
    nights: routes.some(({ staysOut }) => staysOut),
    breaks: breaksOf(findRoute(plan, selection) ?? { stops: [] }).length,
  };
  // A season's symbols would take a second line on a phone, so warnings that do not occur make room.
  const isShort = !has.pieces && !has.nights && !has.refills && !has.orders;
  const late = isShort || routes.some(({ stops }) => stops.some(({ lateMin }) => lateMin > 0));
  const unserved = isShort || (plan && unservedOf(plan).length > 0);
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
    ${has.stations ? entry(t("Station"), (pen) => drawStation(pen, [9, 9], 7.5)) : ""}
    ${entry(t("Field"), (pen) => drawField(pen, [9, 9], "served", SAMPLE, 5))}
    ${has.orders ? entry(t("Several orders"), orders) : ""}
    ${late ? entry(t("Late"), (pen) => drawField(pen, [9, 10], "late", SAMPLE, 4)) : ""}
    ${unserved ? entry(t("Unserved"), (pen) => drawField(pen, [9, 9], "unserved", SAMPLE, 4)) : ""}
    ${has.declined ? entry(t("Declined"), (pen) => drawField(pen, [9, 9], "declined", SAMPLE, 5)) : ""}
    ${has.pieces ? entry(t("Pieces"), (pen) => drawPieces(pen, [9, 9], SLICES, 7)) : ""}
    ${has.refills ? entry(t("Refill"), (pen) => drawRefill(pen, [9, 9], 6, SAMPLE)) : ""}
    ${has.nights ? entry(t("Night"), (pen) => drawNight(pen, [9, 9], 5)) : ""}
    ${has.breaks ? entry(t("Break"), (pen) => drawBreak(pen, [9, 9])) : ""}
    ${has.done ? entry(t("Done"), (pen) => drawField(pen, [9, 9], "done", SAMPLE, 5)) : ""}
    ${entry(t("Route"), route)}
    ${has.regions ? entry(t("Region"), region) : ""}
  </ul>`;
}
