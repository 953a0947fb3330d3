/** The background map and the road distances: the two things that ask an outside server. */

import { css, html, nothing } from "lit";
import { NO_ROAD_KM, placesOf } from "../../../js/api/roads/matrix.ts";
import { isTileUrl, OPEN_STREET_MAP } from "../../../js/api/tiles.ts";
import type { Problem } from "../../../js/api/types.ts";
import type { Tiles } from "../../state/state.ts";
import { Answer } from "../../ui/answer.ts";
import { checkbox, textInput } from "../../ui/controls.ts";
import { examplesDialog } from "../../ui/examples-dialog.ts";
import { shared } from "../../ui/styles.ts";
import { define, View } from "../../ui/view.ts";
import { estimatedRows } from "./estimates.ts";
import { roadsOf } from "./roads.ts";
import { changeSettings, settingsOf } from "./settings.ts";

export default class RoadsPanel extends View {
  static override properties = { badTileUrl: { state: true } };
  static override styles = [
    shared,
    css`
      section { padding: 12px 16px 16px; }
      section + section { border-top: 1px solid var(--border); }
      progress { flex: 1; width: auto; }
    `,
  ];

  declare badTileUrl?: string;
  readonly #estimated: Answer<[Problem], number[]> = new Answer(
    this,
    () => {
      const { problem, dragging } = this.store.state;
      // One answer will do for a whole drag.
      const isKnown = dragging && this.#estimated.value?.length;
      return problem.distancesKm && !isKnown ? ([problem] as const) : undefined;
    },
    (_, problem: Problem) => estimatedRows(this.store, problem),
  );

  override watches = ["tiles", "dragging"] as const;
  #update = () => this.requestUpdate();

  override firstUpdated() {
    roadsOf(this.store).addEventListener("change", this.#update);
  }

  override connectedCallback() {
    super.connectedCallback();
    if (this.hasUpdated) this.firstUpdated();
  }

  override disconnectedCallback() {
    super.disconnectedCallback();
    roadsOf(this.store).removeEventListener("change", this.#update);
  }

  override render() {
    const { t, state } = this.store;
    if (state.problem.coordinates === "wgs84") return [this.#tiles(), this.#distances()];
    return html`<section class="stack">
      <p class="muted">${t("This problem lies on a plain grid in km. A background map and road distances need fields with a longitude and a latitude: import such a file, or open an example on the real map.")}</p>
      <button ?hidden=${state.readonly} @click=${() => examplesDialog(this.store)}>${t("Examples…")}</button>
    </section>`;
  }

  #tiles() {
    const { t, state } = this.store;
    const { tiles } = settingsOf(this.store);
    const change = (patch: Partial<Tiles>) => changeSettings(this.store, { tiles: { ...tiles, ...patch } });
    const changeUrl = (url = OPEN_STREET_MAP.url) => {
      this.badTileUrl = isTileUrl(url) ? undefined : url;
      if (!this.badTileUrl) change(url === OPEN_STREET_MAP.url ? OPEN_STREET_MAP : { url });
    };
    return html`<section class="stack">
      <h3>${t("Background map")}</h3>
      ${checkbox({
        label: t("Show map tiles"),
        value: state.tiles !== undefined,
        onChange: (tilesOn) => changeSettings(this.store, { tilesOn }),
      })}
      ${textInput({ label: t("Tile address"), value: this.badTileUrl ?? tiles.url, onChange: changeUrl })}
      ${
        this.badTileUrl &&
        html`<p class="callout error" role="alert">
          ${t("This address is not used. A tile address looks like {example}", { example: OPEN_STREET_MAP.url })}
        </p>`
      }
      ${textInput({
        label: t("Attribution"),
        value: tiles.attribution,
        onChange: (attribution = "") => change({ attribution }),
      })}
      <p class="muted">${t("Nothing is loaded until you turn it on. The tile server then sees which area you look at.")}</p>
    </section>`;
  }

  #distances() {
    const { t, state } = this.store;
    const roads = roadsOf(this.store);
    const { osrmUrl } = settingsOf(this.store);
    const measured = state.problem.distancesKm !== undefined;
    const submit = (event: SubmitEvent) => {
      event.preventDefault();
      roads.measure((event.target as HTMLFormElement).querySelector("input")?.value.trim() ?? "");
    };
    const straighten = () => this.store.edit(({ distancesKm: _, ...problem }) => problem);
    return html`<section class="stack">
      <h3>${t("Road distances")}</h3>
      ${this.#status()}
      <form class="stack" @submit=${submit} ?hidden=${state.readonly}>
        ${textInput({
          label: t("OSRM server"),
          value: osrmUrl,
          placeholder: "http://localhost:5000",
          required: true,
          onChange: () => {},
        })}
        <div class="row">
          <button class="primary">${measured ? t("Measure again") : t("Get road distances")}</button>
          <button type="button" ?hidden=${!measured} @click=${straighten}>${t("Use straight lines")}</button>
        </div>
        <div class="row" ?hidden=${roads.progress === undefined}>
          <progress aria-label=${t("Road distances")} .value=${roads.progress ?? 0}></progress>
          <span class="number">${Math.floor(100 * (roads.progress ?? 0))}%</span>
          <button type="button" @click=${() => roads.cancel()}>${t("Cancel")}</button>
        </div>
        ${
          measured && osrmUrl
            ? checkbox({
                label: t("Measure moved places, and draw routes along the roads"),
                value: roads.isOn,
                onChange: (on) => roads.connect(on),
              })
            : nothing
        }
        <p class="muted">${t("The server gets the coordinates of your centers and fields, and nothing else.")}</p>
      </form>
    </section>`;
  }

  #status() {
    const { t, format, state } = this.store;
    const matrix = state.problem.distancesKm;
    if (!matrix)
      return html`<p class="callout" role="status">${t("Distances are estimates, from straight lines.")}</p>`;
    const places = placesOf(state.problem);
    const count = this.#estimated.value?.length;
    if (count === undefined) return nothing;
    const centers = [...state.problem.centers.keys()];
    const isLinked = (a: number, b: number) =>
      Math.max(matrix[a]?.[b] ?? 0, matrix[b]?.[a] ?? 0) < NO_ROAD_KM;
    const cutOff = places.filter(
      (_, row) => centers.length > 0 && !centers.some((center) => isLinked(center, row)),
    );
    const names = cutOff.slice(0, 10).map(format.name).join(", ") + (cutOff.length > 10 ? ", …" : "");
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
      <p class="callout warning" ?hidden=${cutOff.length === 0}>
        ${t("No road leads to {names}. Drag the field to its gate to try from there.", { names })}
      </p>`;
  }
}

define("fieldroute-roads", RoadsPanel);
