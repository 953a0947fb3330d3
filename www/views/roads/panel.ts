/** Where a problem's road distances come from, and the background map. */

import { css, html, nothing } from "lit";
import { OVERPASS_URL } from "../../../js/api/roads/overpass.ts";
import { NO_ROAD_KM, placesOf, withoutTables } from "../../../js/api/roads/places.ts";
import { RoadTable } from "../../../js/api/tables/table.ts";
import type { Problem } from "../../../js/api/types.ts";
import { Answer } from "../../ui/answer.ts";
import { chooseFiles } from "../../ui/choose-files.ts";
import { checkbox, numberInput, textInput } from "../../ui/controls.ts";
import { examplesDialog } from "../../ui/examples-dialog.ts";
import { shared } from "../../ui/styles.ts";
import { define, View } from "../../ui/view.ts";
import { estimatedRows } from "./estimates.ts";
import { osrmRoadsOf } from "./osrm-roads.ts";
import { ownRoadsOf } from "./own-roads.ts";
import { changeSettings, settingsOf } from "./settings.ts";
import { tilesSection } from "./tiles-section.ts";

const MOST_NAMED = 10;

export default class RoadsPanel extends View {
  static override properties = { badTileUrl: { state: true } };
  static override styles = [
    shared,
    css`
      section { padding: 12px 16px 16px; }
      section + section { border-top: 1px solid var(--border); }
      progress { flex: 1; width: auto; }
      .size { display: grid; grid-template-columns: repeat(3, 1fr); gap: 8px; }
      .job { gap: 4px; overflow-wrap: anywhere; }
      .far { display: block; width: 100%; text-align: left; font-weight: 400; white-space: normal; }
    `,
  ];

  declare badTileUrl?: string;
  readonly #estimated: Answer<[Problem], number[]> = new Answer(
    this,
    () => {
      const { problem, dragging, roads } = this.store.state;
      // One answer will do for a whole drag.
      const isKnown = dragging && this.#estimated.value?.length;
      return problem.distancesKm && !roads && !isKnown ? ([problem] as const) : undefined;
    },
    (_, problem: Problem) => estimatedRows(this.store, problem),
  );

  override watches = ["tiles", "dragging", "roads"] as const;
  #update = () => this.requestUpdate();

  get #sources() {
    return [ownRoadsOf(this.store), osrmRoadsOf(this.store)] as const;
  }

  override firstUpdated() {
    for (const source of this.#sources) source.addEventListener("change", this.#update);
  }

  override connectedCallback() {
    super.connectedCallback();
    if (this.hasUpdated) this.firstUpdated();
  }

  override disconnectedCallback() {
    super.disconnectedCallback();
    for (const source of this.#sources) source.removeEventListener("change", this.#update);
  }

  override render() {
    const { t, state } = this.store;
    if (state.problem.coordinates === "wgs84")
      return [this.#distances(), tilesSection(this), this.#servers()];
    return html`<section class="stack">
      <p class="muted">${t("This problem lies on a plain grid in km. A background map and road distances need fields with a longitude and a latitude: import such a file, or open an example on the real map.")}</p>
      <button ?hidden=${state.readonly} @click=${() => examplesDialog(this.store)}>${t("Examples…")}</button>
    </section>`;
  }

  #distances() {
    const { store } = this;
    const { t, state } = store;
    const [own, osrm] = this.#sources;
    const hasTables = Boolean(state.problem.distancesKm ?? state.problem.durationsMin);
    const start = (work: () => unknown) => {
      osrm.cancel();
      work();
    };
    const choose = async () => {
      const [file] = await chooseFiles();
      if (file) start(() => own.openFile(file));
    };
    return html`<section class="stack">
      <h3>${t("Road distances")}</h3>
      ${this.#status()} ${this.#progress()} ${this.#warnings()}
      <div class="stack" ?hidden=${state.readonly}>
        <div class="row">
          <button class=${hasTables ? "" : "primary"} ?disabled=${own.job !== undefined}
            @click=${() => start(() => own.download())}>${t("Get roads for this area")}</button>
          <button @click=${choose}>${t("Open an OpenStreetMap file")}</button>
        </div>
        <p class="muted">${t("Get roads sends the corners of your area to an Overpass server, once. A file (.osm.pbf, .osm or .osm.gz) stays on this device.")}</p>
        ${hasTables && !state.roads ? nothing : this.#size()}
        <div class="row" ?hidden=${!hasTables && !state.roads}>
          <button ?hidden=${hasTables || own.job !== undefined} @click=${() => own.measure()}>${t("Measure again")}</button>
          <button @click=${() => store.edit(withoutTables, { roads: null })}>${t("Use straight lines")}</button>
        </div>
      </div>
    </section>`;
  }

  #size() {
    const { store } = this;
    const { t, state } = store;
    const size = state.roads?.size ?? settingsOf(store).size;
    const input = (key: keyof typeof size, label: string) =>
      numberInput({
        label,
        value: size[key],
        min: 0,
        onChange(value) {
          // The one before may still be being measured.
          const latest = { ...(ownRoadsOf(store).job ? settingsOf(store).size : size), [key]: value };
          changeSettings(store, { size: latest });
          ownRoadsOf(store).measure(latest);
        },
      });
    return html`<div class="size" role="group" aria-label=${t("Largest machine")}>
        ${input("widthM", t("Width (m)"))} ${input("heightM", t("Height (m)"))} ${input("weightT", t("Weight (t)"))}
      </div>
      <p class="muted">${t("Of your largest machine. Routes keep off roads and bridges with a lower limit.")}</p>`;
  }

  #progress() {
    const { t } = this.store;
    const [own, osrm] = this.#sources;
    const job = own.job ?? (osrm.progress === undefined ? undefined : { text: "", share: osrm.progress });
    if (!job) return nothing;
    const label = t("Road distances");
    return html`<div class="stack job">
      <span class="muted">${job.text}</span>
      <div class="row">
        ${
          job.share === undefined
            ? html`<progress aria-label=${label}></progress>`
            : html`<progress aria-label=${label} .value=${job.share}></progress><span class="number">${Math.floor(100 * job.share)}%</span>`
        }
        <button @click=${() => (own.job ? own : osrm).cancel()}>${t("Cancel")}</button>
      </div>
    </div>`;
  }

  #warnings() {
    const { store } = this;
    const { warnings } = ownRoadsOf(store);
    const more = warnings.length - MOST_NAMED;
    return html`${warnings
      .slice(0, MOST_NAMED)
      .map(
        ({ kind, id, ...text }) =>
          html`<button class="callout warning far" @click=${() => store.reveal({ kind, id })}>${store.say(text)}</button>`,
      )}${more > 0 ? html`<p class="muted">${store.t("and {count} more", { count: more })}</p>` : nothing}`;
  }

  #servers() {
    const { store } = this;
    const { t, state } = store;
    const [own, osrm] = this.#sources;
    const { osrmUrl, overpassUrl } = settingsOf(store);
    const measured = state.problem.distancesKm !== undefined && !state.roads;
    const submit = (event: SubmitEvent) => {
      event.preventDefault();
      own.cancel();
      osrm.measure((event.target as HTMLFormElement).querySelector("input")?.value.trim() ?? "");
    };
    return html`<section class="stack" ?hidden=${state.readonly}>
      <h3>${t("Servers of your own")}</h3>
      ${textInput({
        label: t("Overpass server"),
        value: overpassUrl,
        placeholder: OVERPASS_URL,
        onChange: (overpassUrl = "") => changeSettings(store, { overpassUrl }),
      })}
      <form class="stack" @submit=${submit}>
        ${textInput({
          label: t("OSRM server"),
          value: osrmUrl,
          placeholder: "http://localhost:5000",
          required: true,
          onChange: () => {},
        })}
        <div class="row"><button>${measured ? t("Measure again") : t("Get road distances")}</button></div>
        ${
          measured && osrmUrl
            ? checkbox({
                label: t("Measure moved places, and draw routes along the roads"),
                value: osrm.isOn,
                onChange: (on) => osrm.connect(on),
              })
            : nothing
        }
        <p class="muted">${t("The server gets the coordinates of your centers, fields and stations, and nothing else.")}</p>
      </form>
    </section>`;
  }

  #status() {
    const { t, state } = this.store;
    const table = RoadTable.of(state.problem.distancesKm);
    if (!table)
      return html`<p class="callout" role="status">${t("Distances are estimates, from straight lines.")}</p>`;
    const count = state.roads ? 0 : this.#estimated.value?.length;
    if (count === undefined) return nothing;
    return html`<p class="callout ${count > 0 ? "warning" : "good"}" role="status">
        ${
          count > 0
            ? t(
                "Distances to {count} moved or new place are estimates.|Distances to {count} moved or new places are estimates.",
                { count },
              )
            : t("All distances are by road.")
        }
      </p>
      ${state.roads ? nothing : this.#cutOff(table)}`;
  }

  /** A place may be in reach by way of others, so only one that no road enters or leaves is named. */
  #cutOff(table: RoadTable) {
    const { t, format, state } = this.store;
    const places = placesOf(state.problem);
    const hasRoad = (row: number, km: (other: number) => number) =>
      places.some((_, other) => other !== row && km(other) < NO_ROAD_KM);
    const cutOff = places.filter(
      (_, row) => !hasRoad(row, (to) => table.at(row, to)) || !hasRoad(row, (from) => table.at(from, row)),
    );
    if (cutOff.length === 0 || places.length < 2) return nothing;
    const names =
      cutOff.slice(0, MOST_NAMED).map(format.name).join(", ") + (cutOff.length > MOST_NAMED ? ", …" : "");
    return html`<p class="callout warning">${t("No road leads to {names}. Set the field's gate to try from there.", { names })}</p>`;
  }
}

define("fieldroute-roads", RoadsPanel);
