/** One job sheet: a table on paper and wide screens, a list on a phone. */

import { css, html, LitElement, nothing } from "lit";
import { Droplet } from "lucide";
import type { Job, JobRefill, Sheet } from "../../../js/api/links/sheet.ts";
import { activeMin } from "../../../js/api/totals.ts";
import { createFormat, type Format } from "../../i18n/format.ts";
import type { Locale } from "../../i18n/locale.ts";
import type { Location } from "../../state/state.ts";
import { icon } from "../../ui/controls.ts";
import { shared } from "../../ui/styles.ts";
import { define } from "../../ui/view.ts";
import { callLink, navigationLinks } from "./navigation.ts";
import { type Surroundings, sheetPicture } from "./sheet-picture.ts";
import { endOn, timeOn, windowOn } from "./sheet-window.ts";

const styles = css`
  :host { display: block; container-type: inline-size; overflow-wrap: anywhere; }
  h2 { font-size: 20px; }
  h2 + p { margin-top: 2px; }
  .heading, .code { display: flex; justify-content: space-between; align-items: flex-end; }
  .code { flex: none; }
  .code small { width: 30mm; padding-bottom: 1.4mm; text-align: right; }
  .code svg { width: calc(var(--squares) * 0.36mm); }
  .note { margin-top: 4px; padding-left: 6px; border-left: 2px solid var(--warning); white-space: pre-line; }
  canvas { display: block; max-width: 680px; margin: auto; width: 100% !important; height: auto !important; border: 1px solid var(--border); border-radius: var(--radius); }
  td { vertical-align: top; padding: 8px; }
  th { padding: 4px 8px; white-space: nowrap; }
  tfoot { display: none; }
  tr { break-inside: avoid; }
  small { display: block; font-size: 0.86em; color: var(--muted); }
  .step { width: 1%; white-space: nowrap; font-weight: 600; color: var(--muted); }
  .step .icon { width: 16px; height: 16px; vertical-align: -3px; }
  .when { white-space: nowrap; }
  .when .badge { display: block; width: fit-content; margin-top: 2px; }
  .apps { display: flex; flex-wrap: wrap; gap: 6px; margin-top: 6px; font-size: 13px; }
  .apps a { padding: 7px 10px; border-radius: 99px; background: var(--accent-soft); text-decoration: none; white-space: nowrap; }
  .phone { display: block; width: fit-content; padding: 3px 0; }
  .paper { display: none; }
  .tick { margin-top: 6px; }
  .tick .check { font-weight: 600; }
  .tick input[type="checkbox"] { width: 24px; height: 24px; }
  .entries { display: grid; grid-template-columns: repeat(3, minmax(0, 1fr)); gap: 6px; }
  @container (width < 540px) {
    thead, td:empty { display: none; }
    tr { display: grid; grid-template-columns: 26px 1fr auto; gap: 4px 8px; padding: 12px 0; border-bottom: 1px solid var(--border); }
    td { padding: 0; border: 0; grid-column: 2 / 4; }
    .step { grid-column: 1; }
    .name { grid-area: 1 / 2; }
    .when { white-space: normal; }
    .work { grid-area: 1 / 3; text-align: right; max-width: 140px; }
  }
  @media print {
    :host { font-size: 10pt; container-type: normal; }
    .apps, .tick { display: none; }
    a { color: inherit; text-decoration: none; }
    td { padding: 5px 8px; }
    /* It repeats on every page of a long sheet. */
    tfoot { display: table-footer-group; }
    tfoot td { border: 0; text-align: right; }
    .phone { padding: 0; }
    .paper { display: table-cell; width: 1%; }
    td.paper::after { content: ""; display: block; width: 14px; height: 14px; margin: auto; border: 1px solid; }
    tr.event td.paper::after { content: none; }
    .stack { display: block; }
    .stack > * { margin-bottom: 10px; }
  }
`;

class SheetView extends LitElement {
  static override properties = {
    locale: { attribute: false },
    sheet: { attribute: false },
    surroundings: { attribute: false },
    code: { attribute: false },
    tick: { attribute: false },
  };
  static override styles = [shared, styles];

  declare locale: Locale;
  declare sheet: Sheet;
  declare surroundings?: Surroundings;
  /** The QR code of a printed sheet, with its caption. */
  declare code?: unknown;
  /** Draws the inputs with which a driver ticks off a stop. */
  declare tick?: (stop: Job) => unknown;

  override render() {
    const { locale, sheet } = this;
    const { t } = locale;
    const format = createFormat(locale, { ...sheet, days: sheet.day });
    const title = `${sheet.machine} · ${format.day(sheet.day)}`;
    const refills = sheet.stops.filter(({ refill }) => refill).length;
    const totals = [
      ...(sheet.stops.length === 0
        ? [t("Drives home")]
        : [
            t("{count} field|{count} fields", { count: new Set(sheet.stops.map(({ id }) => id)).size }),
            format.area(sheet.stops.reduce((sum, stop) => sum + stop.areaHa, 0)),
          ]),
      ...(refills > 0 ? [t("{count} refill|{count} refills", { count: refills })] : []),
      sheet.isStraight
        ? t("{km}, a straight-line estimate", { km: format.km(sheet.km) })
        : format.km(sheet.km),
      format.duration(activeMin(sheet)),
    ];
    // On a phone a wide picture would shrink its numbers past reading.
    const width = Math.min(680, Math.max(320, this.clientWidth || 680));
    return html`<div class="stack">
      <div class="heading">
        <div>
          <h2>${title}</h2>
          <p class="muted">${sheet.name}</p>
          <p class="muted">${totals.join(" · ")}</p>
        </div>
        ${this.code ? html`<div class="code">${this.code}</div>` : nothing}
      </div>
      <div role="img" aria-label=${t("Map of the route")}>${sheetPicture(sheet, width, format, this.surroundings)}</div>
      <table>
        <thead><tr>
          <th>${t("No.")}</th><th>${t("Time")}</th><th>${t("Field")}</th><th>${t("Work")}</th><th>${t("Contact")}</th>
          <th class="paper">${t("Done")}</th>
        </tr></thead>
        <tbody>${this.#rows(format)}</tbody>
        <tfoot><tr><td colspan="6"><small>${title}</small></td></tr></tfoot>
      </table>
    </div>`;
  }

  /** The day in order. A break comes after the stop during which it begins. */
  #rows(format: Format) {
    const { t } = this.locale;
    const { center, from, staysOut, stops, pauses = [], departure, return: back } = this.sheet;
    const time = (minutes: number) => timeOn(format, this.sheet.day, minutes);
    const breaksAfter = (index: number) => {
      const [stop, next] = [stops[index], stops[index + 1]];
      const own = pauses.filter(
        ([begins]) => begins >= (stop?.start ?? -Infinity) && begins < (next?.start ?? Infinity),
      );
      const stay = next?.atCenter;
      const isStay = ([begins, ends]: [number, number]) => stay && begins <= stay[1] && stay[0] <= ends;
      const refill = next?.refill;
      const filling: [number, number] | undefined = refill && [refill.arrival, refill.end];
      const all = [
        ...own.filter((pause) => !isStay(pause)),
        ...[stay, filling].filter((each) => each !== undefined),
      ];
      return all
        .sort(([a], [b]) => a - b)
        .map((pause) => {
          if (refill && pause === filling) return this.#refill(format, refill);
          const [begins, ends] = pause;
          const text =
            pause === stay
              ? t("At {center}, then out again", { center: center.name })
              : stop && begins < stop.end
                ? t("Break, then go on at {name}", { name: format.name(stop) })
                : t("Break");
          return this.#event(`${time(begins)}–${endOn(format, this.sheet.day, ends)}`, text);
        });
    };
    const last = stops.at(-1) ?? { id: (from ?? center).name };
    return [
      from
        ? this.#event(
            time(departure),
            t("Start at {name}, where the machine stayed overnight", { name: from.name }),
            this.#apps(from.location, from.name),
          )
        : this.#event(time(departure), t("Leave {center}", { center: center.name })),
      breaksAfter(-1),
      stops.map((stop, index) => [this.#stop(format, stop, index + 1), breaksAfter(index)]),
      staysOut
        ? this.#event(
            endOn(format, this.sheet.day, back),
            t("Stay overnight at {name}", { name: format.name(last) }),
          )
        : this.#event(
            endOn(format, this.sheet.day, back),
            t("Back at {center}", { center: center.name }),
            this.#apps(center.location, center.name),
          ),
    ];
  }

  #event(when: string, text: string, apps: unknown = nothing) {
    return html`<tr class="event">
      <td class="step"></td><td class="when"><b>${when}</b></td>
      <td colspan="3">${text}${apps}</td><td class="paper"></td>
    </tr>`;
  }

  #refill(format: Format, { name, location, arrival, end, amount, isArea }: JobRefill) {
    const { t } = this.locale;
    const { day } = this.sheet;
    return html`<tr class="refill">
      <td class="step">${icon(Droplet)}</td>
      <td class="when"><b>${timeOn(format, day, arrival)}${end > arrival ? `–${endOn(format, day, end)}` : ""}</b></td>
      <td class="name"><b>${t("Refill at {name}", { name })}</b><small>${this.#place(format, location)}</small></td>
      <td class="work">${format.amount(amount, isArea)}<small>${t("to fill the tank")}</small></td>
      <td>${this.#apps(location, name)}</td>
      <td class="paper"></td>
    </tr>`;
  }

  #place(format: Format, [x, y]: Location) {
    return this.sheet.coordinates === "wgs84"
      ? `${y.toFixed(5)}, ${x.toFixed(5)}`
      : `${format.number(x, 2)}, ${format.number(y, 2)}`;
  }

  #stop(format: Format, stop: Job, step: number) {
    const { t } = this.locale;
    const time = (minutes: number) => timeOn(format, this.sheet.day, minutes);
    const name = format.name(stop);
    const [x, y] = stop.gate ?? stop.location;
    const place = this.#place(format, [x, y]);
    const window = windowOn(format, this.sheet.day, stop);
    const call = stop.phone && callLink(stop.phone);
    return html`<tr>
      <td class="step">${step}</td>
      <td class="when">
        <b>${time(stop.start)}–${endOn(format, this.sheet.day, stop.end)}</b>
        ${stop.arrival < stop.start ? html`<small>${t("Arrive {time}, then wait", { time: time(stop.arrival) })}</small>` : nothing}
        ${window ? html`<small>${t("Window {window}", { window })}</small>` : nothing}
        ${stop.hours ? html`<small>${t("Workable hours")} ${format.span(stop.hours)}</small>` : nothing}
        ${stop.finishBy === undefined ? nothing : html`<small>${t("Finish by")} ${format.deadline(stop.finishBy)}</small>`}
        ${stop.lateMin > 0 ? html`<span class="badge warning">${t("Late by {time}", { time: format.duration(stop.lateMin) })}</span>` : nothing}
        ${stop.done || stop.recorded ? html`<span class="badge good">${t("Done")}</span>` : stop.assumed ? html`<span class="badge">${t("{status} (assumed)", { status: t("Done") })}</span>` : nothing}
        ${stop.cancelled ? html`<span class="badge error">${t("Cancelled")}</span>` : nothing}
      </td>
      <td class="name"><b>${name}</b><small>${name === stop.id ? place : `${stop.id} · ${place}`}</small>${stop.note ? html`<p class="note">${stop.note}</p>` : nothing}</td>
      <td class="work">${stop.fieldHa === undefined ? format.area(stop.areaHa) : format.piece(stop.areaHa, stop.fieldHa)}<small>${stop.operation}</small></td>
      <td>${stop.contact ?? nothing}${call ? html`<a class="phone" href=${call}>${stop.phone}</a>` : stop.phone ? html`<span class="phone">${stop.phone}</span>` : nothing}${this.#apps([x, y], name)}${this.tick ? html`<div class="tick">${this.tick(stop)}</div>` : nothing}</td>
      <td class="paper"></td>
    </tr>`;
  }

  #apps(location: Location, name: string) {
    if (this.sheet.coordinates !== "wgs84") return nothing;
    return html`<div class="apps" role="group" aria-label=${this.locale.t("Navigate to {name}", { name })}>
      ${navigationLinks(this.locale, location, name).map(([app, url]) => html`<a href=${url} target="_blank" rel="noreferrer">${app}</a>`)}
    </div>`;
  }
}

define("fieldroute-sheet", SheetView);
