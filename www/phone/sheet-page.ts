/** The driver's job sheet, from a link. The stops that are ticked off go back as a link too. */

import { css, html, nothing } from "lit";
import { decode, encode } from "../../js/api/links/codec.ts";
import { REPORT } from "../../js/api/links/report.ts";
import { type Job, SHEET, type Sheet } from "../../js/api/links/sheet.ts";
import { sum } from "../../js/api/totals.ts";
import type { ReportedStop } from "../../js/api/types.ts";
import { createFormat, DAY_MIN, type Format } from "../i18n/format.ts";
import { areaInput, checkbox, timeInput } from "../ui/controls.ts";
import { define } from "../ui/view.ts";
import { LinkPage } from "./page.ts";
import { Ticks } from "./ticks.ts";
import "../ui/link-card.ts";
import "../views/share/sheet-view.ts";

class SheetPage extends LinkPage {
  static override properties = { sheet: { state: true }, link: { state: true }, fault: { state: true } };
  static override styles = [...LinkPage.styles, css`@media print { .report { display: none; } }`];

  declare sheet?: Sheet;
  /** To the report, once that is asked for. */
  declare link?: string;
  declare fault?: string;
  #ticks?: Ticks;

  protected async open(fragment: string) {
    [this.sheet, this.link, this.fault] = [undefined, undefined, undefined];
    const sheet = await decode(SHEET, fragment);
    this.#ticks = new Ticks(sheet);
    this.sheet = sheet;
  }

  protected heading() {
    return this.locale.t("Job sheet");
  }

  protected content() {
    const { locale, sheet } = this;
    if (!sheet) return nothing;
    const report = sheet.stops.length > 0 ? this.#ticks?.report() : undefined;
    const format = createFormat(locale, { ...sheet, days: 1 });
    const tick = report && ((stop: Job) => this.#tick(sheet, format, stop));
    return html`<fieldroute-sheet .locale=${locale} .sheet=${sheet} .tick=${tick}></fieldroute-sheet>
      <div class="stack report" ?hidden=${!report}>
        ${this.fault ? html`<p class="callout error" role="alert">${this.fault}</p>` : nothing}
        ${
          this.link
            ? html`<p class="callout good">${locale.t("Send this link to the dispatcher. Nothing is recorded until it is opened.")}</p>
              <fieldroute-link .t=${locale.t} .url=${this.link}></fieldroute-link>`
            : html`<button class="primary" ?disabled=${!report?.stops.length} @click=${this.#send}>
              ${locale.t("Report {count} stop|Report {count} stops", { count: report?.stops.length ?? 0 })}
            </button>`
        }
      </div>`;
  }

  #tick(sheet: Sheet, format: Format, stop: Job) {
    const { t } = this.locale;
    const tick = this.#ticks?.of(stop);
    const set = (next: ReportedStop | undefined) => {
      this.#ticks?.set(stop, next);
      [this.link, this.fault] = [undefined, undefined];
      this.requestUpdate();
    };
    const isAlone = sheet.stops.every((other) => other === stop || format.name(other) !== format.name(stop));
    const name = isAlone ? format.name(stop) : `${format.name(stop)} (${sheet.stops.indexOf(stop) + 1})`;
    const box = checkbox({
      label: t("Tick off {name}", { name }),
      value: tick !== undefined,
      onChange: (isDone) => set(isDone ? this.#ticks?.propose(stop) : undefined),
    });
    if (!tick) return box;
    // Only the clock time is typed. On a night shift it is taken on the day that brings it nearest to the plan.
    const time = (key: "start" | "end", label: string) =>
      timeInput(format, {
        label,
        value: tick[key] % DAY_MIN,
        required: true,
        onChange(typed = tick[key] % DAY_MIN) {
          const isNight = sheet.return > sheet.day * DAY_MIN;
          const days = isNight ? Math.round((stop[key] - typed) / DAY_MIN) : sheet.day - 1;
          set({ ...tick, [key]: typed + days * DAY_MIN });
        },
      });
    const area = (areaHa = tick.areaHa) => set({ ...tick, areaHa });
    return html`${box}<div class="entries">${time("start", t("Started"))}${time("end", t("Ended"))}
      ${areaInput(format, { label: t("Area done"), value: tick.areaHa, required: true, onChange: area })}</div>`;
  }

  /** What the driver can put right here need not wait for the dispatcher's check. */
  #check(sheet: Sheet, stops: ReportedStop[]) {
    const { t } = this.locale;
    const format = createFormat(this.locale, sheet);
    for (const tick of stops) {
      const stop = sheet.stops.find(({ id }) => id === tick.field) as Job;
      const [name, most] = [format.name(stop), stop.fieldHa ?? stop.areaHa];
      const pieces = stops.filter(({ field }) => field === tick.field);
      if (tick.areaHa < 0 || sum(pieces.map(({ areaHa }) => areaHa)) > most + 0.01 * pieces.length)
        return t("{name} has {area}. Correct the area done.", { name, area: format.area(most) });
      const overlaps = (other: ReportedStop) =>
        other !== tick && other.start < tick.end && tick.start < other.end;
      if (tick.end < tick.start || stops.some(overlaps))
        return t("The times of {name} run backwards or into another stop. Correct them.", { name });
    }
    return undefined;
  }

  async #send() {
    const report = this.#ticks?.report();
    if (!report || !this.sheet) return;
    this.fault = this.#check(this.sheet, report.stops);
    if (this.fault) return;
    try {
      this.link = new URL(`./${await encode(REPORT, report)}`, location.href).href;
    } catch (error) {
      this.failure = error;
    }
  }
}

define("fieldroute-sheet-page", SheetPage);
