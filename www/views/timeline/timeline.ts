/** A line for each machine and day. The selected route opens into a line for each stop, against its window. */

import { html, nothing, type PropertyValues } from "lit";
import { classMap } from "lit/directives/class-map.js";
import { repeat } from "lit/directives/repeat.js";
import { ArrowRightLeft, ChevronDown, ChevronRight, Droplet, Hourglass, type IconNode, Moon } from "lucide";
import { refillOf } from "../../../js/api/totals.ts";
import type { Route, Stop } from "../../../js/api/types.ts";
import { routeColour } from "../../map/colours.ts";
import {
  fieldsById,
  findRoute,
  findVisit,
  pieceKey,
  sameTarget,
  stopTarget,
  type Visit,
} from "../../state/lookup.ts";
import type { PieceKey } from "../../state/state.ts";
import { icon, iconButton, selectInput } from "../../ui/controls.ts";
import {
  amountOf,
  fieldName,
  nightsOf,
  pieceOf,
  refillName,
  routeName,
  type Wait,
  waitOf,
} from "../../ui/describe.ts";
import { askMove, moveNow } from "../../ui/move-stop.ts";
import { RowWindow } from "../../ui/row-window.ts";
import { shared } from "../../ui/styles.ts";
import { dayOptions, unitName } from "../../ui/units.ts";
import { define, View } from "../../ui/view.ts";
import { showOrder, waitNote } from "../../ui/wait-note.ts";
import { barsOf, refillText } from "./bars.ts";
import { type Line, stopLines, targetOf } from "./lines.ts";
import { createScale, type Scale } from "./scale.ts";
import { timelineStyles } from "./styles.ts";

export default class Timeline extends View {
  static override styles = [shared, timelineStyles];
  override watches = ["plan", "selection", "day", "now", "clock", "dragging"] as const;

  readonly #window = new RowWindow(this, 30);
  #lines: Line[] = [];
  #scale: Scale = createScale([]);
  /** What the selected order waits for. */
  #wait?: Wait;
  #dragged?: { id: string; on: PieceKey };

  protected override shouldUpdate() {
    return !this.store.state.dragging;
  }

  protected override updated(changed: PropertyValues) {
    super.updated(changed);
    if (!this.#window.isNewSelection(JSON.stringify(this.store.state.selection))) return;
    const index = this.#selectedIndex();
    const line = this.#lines[index];
    const first = line?.stop ? this.#lines.findIndex(({ stop }) => stop === line.stop) : index;
    if (line) this.#window.reveal(first, line.stop ? index - first + 1 : stopLines(line.route).length + 1);
  }

  get #chosenStop() {
    const { plan, selection } = this.store.state;
    return selection?.kind === "field" ? findVisit(plan, selection)?.stop : undefined;
  }

  #selectedIndex() {
    const [chosen, { selection }] = [this.#chosenStop, this.store.state];
    return this.#lines.findIndex((line) =>
      line.stop ? line.stop === chosen && !line.before : sameTarget(targetOf(line), selection),
    );
  }

  override render() {
    const { store } = this;
    const { t, format, state } = store;
    const routes = (state.plan?.routes ?? [])
      .filter(({ day }) => day === (state.day ?? day))
      .sort((a, b) => a.day - b.day);
    const open = findRoute(state.plan, state.selection);
    this.#wait = state.selection?.kind === "field" ? waitOf(store, state.selection.id) : undefined;
    const earlier = this.#wait?.last;
    this.#scale = createScale(earlier ? [...routes, earlier.route] : routes);
    this.#lines = routes.flatMap((route): Line[] => [
      { route, position: 0 },
      ...(route === open ? stopLines(route, this.#chosenStop, earlier) : []),
    ]);
    const { ticks } = this.#scale;
    const selected = this.#selectedIndex();
    const indices = this.#window.indices(this.#lines.length, selected);
    const tabStop = selected < 0 ? indices.find((index) => !this.#lines[index]?.before) : selected;
    const chart =
      () => html`<div class="scroller" .style=${`--row:${this.#window.height}px;--ticks:${ticks.length}`}>
      <div class="axis" aria-hidden="true"><div></div><div class="ticks">${ticks.map((time) => html`<span>${format.clock(time)}</span>`)}</div></div>
      <div class="rows" role="list" aria-label=${t("Timeline")} .style=${`height:${this.#lines.length * this.#window.height}px`}>
        ${repeat(
          indices,
          (index) =>
            this.#lines[index]?.before ? index : JSON.stringify(targetOf(this.#lines[index] as Line)),
          (index) => this.#lineBefore(index) ?? this.#line(index, index === selected, index === tabStop),
        )}
      </div>
    </div>`;
    return html`<div class="timeline">
      ${this.#toolbar(routes)}
      ${routes.length > 0 ? chart() : html`<p class="empty">${t("No machine is out.")}</p>`}
      ${waitNote(store, this.#wait)}
    </div>`;
  }

  #toolbar(routes: Route[]) {
    const { store } = this;
    const { t, format, state } = store;
    const keys = [
      ["driving", t("Driving")],
      ["waiting", t("Waiting")],
      ["work", t("Work")],
      ["late", t("Lateness")],
      ["window", t("Window")],
      ...(routes.some(({ stops }) => stops.some(({ readyAt }) => readyAt !== undefined))
        ? [["lag", t("Lag")]]
        : []),
      ...(routes.some(({ stops }) => stops.some(({ areaHa }) => areaHa !== undefined))
        ? [["work piece", t("Piece")]]
        : []),
      ...(routes.some(({ stops }) => stops.some(refillOf)) ? [["refill", t("Refill")]] : []),
      ...(routes.some(({ pauses }) => pauses?.length) ? [["pause", t("Break")]] : []),
      ...(state.problem.machines.some(({ outages }) => outages?.length)
        ? [["outage", t("Out of service")]]
        : []),
      ...(this.store.now === undefined ? [] : [["past", t("Now")]]),
    ];
    const filter = selectInput<number>({
      label: t("Day"),
      hideLabel: true,
      value: state.day,
      options: [[undefined, t("All days")], ...dayOptions(store)],
      onChange: (day) => store.set({ day }),
    });
    return html`<div class="toolbar">
      ${format.days > 1 ? filter : nothing}
      <ul class="legend">
        ${keys.map(([kind, name]) => html`<li><i class="bar ${kind}"></i>${name}</li>`)}
        ${routes.some(({ from, staysOut }) => staysOut || from !== undefined) ? html`<li>${icon(Moon)}${t("Night in the field")}</li>` : nothing}
      </ul>
      <small class="muted hint">${t("Open a route to see its windows. Drag a stop to move it.")}</small>
    </div>`;
  }

  #lineBefore(index: number) {
    const { store } = this;
    const { t, format } = store;
    const line = this.#lines[index] as Line;
    const { route, stop, position, before } = line;
    if (!stop || !before) return undefined;
    const row = (colourOf: Route, title: string, choose: () => void, label: unknown, track: unknown) =>
      html`<div role="listitem" class="line stop" .style=${`top:${index * this.#window.height}px;--colour:${routeColour(store.state.problem, colourOf)}`}>
        <div class="label"><button class="quiet" tabindex="-1" title=${title} @click=${choose}>${label}</button></div>
        <div class="track" @click=${choose} @dragover=${this.#over} @dragleave=${this.#leave} @drop=${(event: DragEvent) => this.#drop(event, route)}>${track}</div>
      </div>`;
    const label = (symbol: IconNode, text: string, time: number) =>
      html`${icon(symbol)}<span><span>${text}</span></span><small>${format.clock(time)}</small>`;
    if (before !== "refill") {
      const { field, start, end, arrival } = before.stop;
      const bars = barsOf(store, this.#scale, before.route);
      return row(
        before.route,
        `${t("Earlier order")}: ${this.#describe(before.stop)}`,
        () => showOrder(store, field, before),
        label(Hourglass, fieldName(store, field), arrival),
        [
          bars.bar("work awaited", start, end + 0.1),
          bars.caption(routeName(store, before.route), start, end),
        ],
      );
    }
    const refill = refillOf(stop);
    if (!refill) return undefined;
    const [bars, left] = [
      barsOf(store, this.#scale, route),
      route.stops[position - 1]?.end ?? route.departure,
    ];
    return row(
      route,
      refillText(store, refill),
      () => store.reveal(targetOf(line)),
      label(Droplet, amountOf(store, refill.amount), refill.arrival),
      [
        bars.bar("driving", left, refill.arrival),
        bars.refill(stop),
        bars.pauses(left, refill.end),
        bars.caption(refillName(store, refill), left, refill.end),
      ],
    );
  }

  #line(index: number, selected: boolean, tabStop: boolean) {
    const { store } = this;
    const { t, format, state } = store;
    const line = this.#lines[index] as Line;
    const { route, stop } = line;
    const isOpen = !stop && this.#lines[index + 1]?.route === route;
    const isNewDay = route.day !== (this.#lines[index - 1] ?? line).route.day;
    const name = stop ? `${line.position + 1}. ${this.#stopName(stop)}` : unitName(store, route);
    // A long name is cut short before its unit's number, which tells two lines apart.
    const tail = name.match(/ #\d+$/)?.index ?? name.length;
    const note = stop
      ? format.clock(stop.arrival)
      : format.days > 1 && !state.day
        ? format.day(route.day)
        : "";
    const described = stop
      ? this.#describe(stop)
      : [
          `${name}, ${format.time(route.departure)}–${format.clock(route.return)}`,
          ...Object.values(nightsOf(store, route)),
        ]
          .filter(Boolean)
          .join(" · ");
    const choose = () =>
      selected && !stop ? store.set({ selection: undefined }) : store.reveal(targetOf(line));
    const move =
      stop &&
      selected &&
      !state.readonly &&
      iconButton(ArrowRightLeft, t("Move stop"), () =>
        askMove(store, { id: stop.field, on: pieceKey({ route, stop }) }),
      );
    return html`<div role="listitem" class=${classMap({ line: true, stop: Boolean(stop), selected, "new-day": isNewDay })}
      .style=${`top:${index * this.#window.height}px;--colour:${routeColour(state.problem, route)}`}>
      <div class="label">
        <button class="quiet" tabindex=${tabStop ? 0 : -1} title=${described} aria-expanded=${stop ? nothing : isOpen}
          @click=${choose} @keydown=${(event: KeyboardEvent) => this.#key(event, index)}>
          ${stop ? nothing : icon(isOpen ? ChevronDown : ChevronRight)}<span><span>${name.slice(0, tail)}</span>${name.slice(tail)}</span>${note && html`<small>${note}</small>`}
        </button>
        ${move || nothing}
      </div>
      <div class="track" @click=${choose} @dragover=${this.#over} @dragleave=${this.#leave} @drop=${(event: DragEvent) => this.#drop(event, route)}>
        ${this.#bars(line)}
      </div>
    </div>`;
  }

  #stopName(stop: Stop) {
    return [fieldName(this.store, stop.field), pieceOf(this.store, stop)].filter(Boolean).join(" · ");
  }

  #describe(stop: Stop) {
    const { t, format, state } = this.store;
    const field = fieldsById(state.problem).get(stop.field);
    return [
      this.#stopName(stop),
      `${t("Work")} ${format.time(stop.start)}–${format.clock(stop.end)}`,
      field && `${t("Window")} ${format.window(field)}`,
      field?.finishBy !== undefined && `${t("Finish by")} ${format.deadline(field.finishBy)}`,
      stop.readyAt !== undefined && `${t("Ready from")} ${format.time(stop.readyAt)}`,
      stop.waitingMin > 0 && `${t("Waiting")} ${format.duration(stop.waitingMin)}`,
      stop.lateMin > 0 && `${t("Lateness")} ${format.duration(stop.lateMin)}`,
    ]
      .filter(Boolean)
      .join(" · ");
  }

  #bars({ route, stop, position }: Line) {
    const { now } = this.store;
    const bars = barsOf(this.store, this.#scale, route);
    const left = (position: number) => route.stops[position - 1]?.end ?? route.departure;
    const visit = (stop: Stop, left: number) => [bars.approach(stop, left), this.#workBar({ route, stop })];
    const visits = () =>
      route.stops.map((stop, position) => [visit(stop, left(position)), bars.refill(stop)]);
    // The way to a refill is on the line before.
    const from = (stop && refillOf(stop)?.end) ?? left(position);
    const wait = stop && waitOf(this.store, stop.field);
    const lag = wait ? bars.lag(wait) : nothing;
    return [
      stop
        ? [bars.window(stop), lag, visit(stop, from), bars.pauses(from, stop.end)]
        : [bars.outages(), bars.wayHome(), visits(), bars.pauses(), bars.nights()],
      now !== undefined && this.#scale.holds(now, route.day) ? bars.bar("past", -Infinity, now) : nothing,
    ];
  }

  #workBar(visit: Visit) {
    const { store } = this;
    const [{ route, stop }, target] = [visit, stopTarget(visit)];
    const choose = (event: Event) => {
      event.stopPropagation();
      store.reveal(target);
    };
    const pickUp = (event: DragEvent) => {
      this.#dragged = { id: stop.field, on: pieceKey(visit) };
      event.dataTransfer?.setData("application/x-fieldroute-stop", stop.field);
    };
    const classes = {
      piece: stop.areaHa !== undefined,
      chosen: sameTarget(target, store.state.selection),
      awaited: stop === this.#wait?.last?.stop,
    };
    const style = this.#scale.place(stop.start, stop.end + 0.1, route.day) ?? "";
    // The name is apart from the bar, so that a break can lie between the two and hide no digit.
    return html`<i class=${classMap({ bar: true, work: true, ...classes })} .style=${style} title=${this.#describe(stop)}
      draggable=${!store.state.readonly} @click=${choose} @dragstart=${pickUp} @dragend=${this.#putDown}></i>
      <i class="bar name" .style=${style}><span>${this.#stopName(stop)}</span></i>`;
  }

  async #key(event: KeyboardEvent, index: number) {
    const lines = this.#lines.filter(({ before }) => !before);
    const next =
      lines[this.#window.step(event.key, lines.indexOf(this.#lines[index] as Line), lines.length) ?? -1];
    if (!next) return;
    event.preventDefault();
    this.store.reveal(targetOf(next));
    await this.updateComplete;
    this.renderRoot.querySelector<HTMLElement>(".selected button")?.focus();
  }

  #over(event: DragEvent) {
    if (this.#dragged === undefined) return;
    event.preventDefault();
    (event.currentTarget as Element).parentElement?.classList.add("target");
  }

  #leave(event: DragEvent) {
    (event.currentTarget as Element).parentElement?.classList.remove("target");
  }

  #putDown() {
    this.#dragged = undefined;
  }

  #drop(event: DragEvent, { machine, unit, day, stops }: Route) {
    const dragged = this.#dragged;
    if (!dragged) return;
    event.preventDefault();
    this.#leave(event);
    const { left, width } = (event.currentTarget as Element).getBoundingClientRect();
    const time = this.#scale.timeAt((event.clientX - left) / width, day);
    const position =
      stops.filter((stop) => stop.field !== dragged.id && (stop.start + stop.end) / 2 < time).length + 1;
    moveNow(this.store, dragged, { machine, unit, day, position }).catch((error) => this.store.report(error));
  }
}

define("fieldroute-timeline", Timeline);
