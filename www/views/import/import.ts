/** The import dialog: what was read from some files and how, and every way to correct it. Nothing changes until the end. */

import { html, nothing, type PropertyValues } from "lit";
import { FilePlus, FileSpreadsheet, FileUp } from "lucide";
import { PlannerError } from "../../../js/api/errors.ts";
import type { Files, Imported, ImportOptions, TableChoices } from "../../../js/api/files/index.ts";
import { filesBeside, withFiles } from "../../../js/api/files/with-files.ts";
import { withoutTables } from "../../../js/api/roads/places.ts";
import type { Problem } from "../../../js/api/types.ts";
import { createFormat, type Format } from "../../i18n/format.ts";
import { isBackup, isOsm, openFiles } from "../../state/open.ts";
import type { Store } from "../../state/store.ts";
import { chooseFiles } from "../../ui/choose-files.ts";
import { icon, selectInput } from "../../ui/controls.ts";
import { download } from "../../ui/download.ts";
import { shared } from "../../ui/styles.ts";
import { define, View } from "../../ui/view.ts";
import { errorsSection, notesSection } from "./findings.ts";
import { firstDaySection } from "./settings.ts";
import { starterSection } from "./starter.ts";
import { importStyles } from "./styles.ts";
import { tableSection } from "./table.ts";

async function saveTemplate({ state: { language }, plannerOptions }: Store) {
  download(
    "fieldroute-template.xlsx",
    await withFiles((files) => files.template({ language }), plannerOptions),
  );
}

/** What becomes of the open problem. */
type Mode = "new" | "replace" | "append";

/** Within this many degrees, fields are taken to belong to the open problem's centers. */
const NEAR_DEGREES = 1;

export function importDialog(store: Store, files: File[]) {
  const content = html`<fieldroute-import .store=${store} .files=${files}></fieldroute-import>`;
  store.openDialog({ title: store.t("Import"), content, wide: true });
}

export class ImportView extends View {
  static override styles = [shared, importStyles];
  static override properties = {
    files: { attribute: false },
    result: { state: true },
    busy: { state: true },
    typed: { state: true },
  };

  declare files: File[];
  declare result?: Imported;
  declare busy: boolean;
  /** What stands in the box for pasted cells. */
  declare typed?: string;
  options: ImportOptions = {};
  /** Of a new problem. Farmers and drivers see it. */
  name?: string;
  /** In the list's own area unit. */
  declare format: Format;
  #mode?: Mode;
  #reader?: Files;
  /** The last problem that could be read, so that a wrong value in the starter fleet can be put right. */
  #pictured?: Problem;
  /** Counts the readings, so that only the newest is shown. */
  #turn = 0;

  override connectedCallback() {
    super.connectedCallback();
    this.#reader = filesBeside(this.store.plannerOptions);
    this.#nameAfterFile();
    this.#read();
  }

  override disconnectedCallback() {
    super.disconnectedCallback();
    this.#turn++;
    this.#reader?.dispose();
  }

  get isNew() {
    return (this.#mode ?? "new") === "new" && !this.result?.kinds.includes("settings");
  }

  /** That of the list that is being read, even while it has errors. */
  get areaUnit() {
    const unit = this.result?.tables
      .flatMap(({ columns }) => columns)
      .find(({ key }) => key === "area")?.unit;
    return unit === "mu" || unit === "acre" ? unit : (this.#pictured?.areaUnit ?? "ha");
  }

  /** Intl's formatters are slow to build, so one drawing shares them. */
  override willUpdate(changed: PropertyValues) {
    super.willUpdate(changed);
    const { t, say, state } = this.store;
    this.format = createFormat({ t, say, language: state.language }, { areaUnit: this.areaUnit });
  }

  #nameAfterFile() {
    const name = this.files[0]?.name;
    this.name = name === this.store.t("Pasted cells") ? undefined : name?.replace(/\.\w+$/, "");
  }

  /** Reads the files again with these options changed. */
  change(options: ImportOptions) {
    this.options = { ...this.options, ...options };
    return this.#read();
  }

  choices(table: string): TableChoices {
    return this.options.tables?.[table] ?? {};
  }

  choose(table: string, choices: TableChoices) {
    return this.change({
      tables: { ...this.options.tables, [table]: { ...this.choices(table), ...choices } },
    });
  }

  async #open(files: File[], keep = false) {
    const [first] = files;
    if (!first) return;
    if (files.length === 1 && ((await isOsm(first)) || (await isBackup(first)))) {
      this.store.closeDialog();
      return openFiles(this.store, files);
    }
    this.files = keep ? [...this.files, ...files] : files;
    if (!keep) {
      [this.options, this.result] = [{}, undefined];
      this.#nameAfterFile();
    }
    this.#mode = undefined;
    this.#read();
  }

  async #read() {
    const reader = this.#reader;
    if (!reader || this.files.length === 0) return;
    const turn = ++this.#turn;
    const { problem, roads } = this.store.state;
    // The scenario's own roads measure the new places.
    const open = roads ? withoutTables(problem) : problem;
    const readAs = (mode: Mode) =>
      reader.import(this.files, {
        starter: {},
        keepAreaUnit: true,
        ...this.options,
        append: mode === "append",
        base: mode === "new" ? undefined : open,
      });
    this.busy = true;
    try {
      let mode = this.#mode;
      let result = await readAs(mode ?? "new");
      if (!mode && belongsTo(open, result)) {
        const joined = await readAs("replace");
        if (joined.problem || !holdsFields(result)) [mode, result] = ["replace", joined];
      }
      if (turn !== this.#turn) return;
      this.store.dismiss("import");
      this.#pictured = result.problem ?? this.#pictured;
      [this.#mode, this.result] = [mode ?? (result.problem && "new"), result];
    } catch (error) {
      if (turn !== this.#turn) return;
      const { t } = this.store;
      const isCrash = error instanceof PlannerError && error.code === "worker-crashed";
      const text = isCrash
        ? t("The file is damaged, or needs more memory than there is. Nothing was changed.")
        : t("The file could not be read. Nothing was changed.");
      this.store.report(error, { key: "import", text });
      // An old result must not be imported in place of what was asked for.
      this.result = this.result && { ...this.result, problem: undefined };
    }
    this.busy = false;
  }

  async #accept() {
    // Pressing the button may have ended an edit, whose reading is still under way.
    if (this.busy) await this.#read();
    const { store, result } = this;
    if (!result?.problem) return;
    const problem = this.isNew && this.name ? { name: this.name, ...result.problem } : result.problem;
    const roads = this.#mode === "new" || problem.distancesKm ? undefined : store.state.roads;
    // Added orders join the plan that there is; anything else is planned afresh.
    const errors = await (this.#mode === "append"
      ? store.edit(() => problem)
      : store.load(problem, { roads }));
    if (errors.length === 0) store.closeDialog();
  }

  override render() {
    const { result, store } = this;
    const { t } = store;
    if (!result) return this.busy ? html`<progress aria-label=${t("Reading…")}></progress>` : this.#welcome();
    return html`<div class="stack" aria-busy=${this.busy}>
      ${errorsSection(this, result)}
      ${result.tables.length > 0 ? firstDaySection(this, result.problem?.firstDay) : nothing}
      ${result.tables.map((table) => tableSection(this, table))}
      ${notesSection(this, result)}
      ${this.#pictured ? starterSection(this, this.#pictured, result.starter) : nothing}
      <div class="footer">
        ${this.#modeChoice(result)}
        <span class="spacer muted" role="status">${result.problem && summary(this.format, result.problem)}</span>
        <button @click=${async () => this.#open(await chooseFiles(), result.tables.length > 0)}>
          ${icon(FilePlus)}${result.tables.length > 0 ? t("Add a file") : t("Choose files")}
        </button>
        <button class="primary" ?disabled=${!result.problem} @click=${this.#accept}>${t("Import and plan")}</button>
      </div>
    </div>`;
  }

  #modeChoice(result: Imported) {
    const { t, state } = this.store;
    const isEmpty = state.problem.fields.length + state.problem.centers.length === 0;
    if (isEmpty || result.tables.length === 0 || result.kinds.includes("settings")) return nothing;
    return selectInput<Mode>({
      label: t("The open problem"),
      hideLabel: true,
      value: this.#mode ?? "new",
      options: [
        ["new", t("Start a new problem")],
        [
          "replace",
          holdsFields(result)
            ? t("Replace the fields, keep the rest")
            : t("Replace these in the open problem"),
        ],
        ["append", t("Add to the open problem")],
      ],
      onChange: (mode) => {
        this.#mode = mode;
        this.#read();
      },
    });
  }

  #welcome() {
    const { t } = this.store;
    const asFile = (text: string) => [new File([text], t("Pasted cells"))];
    // A phone's keyboard may put text in with no paste event, or with one that holds nothing.
    const paste = (event: ClipboardEvent) => {
      const text = event.clipboardData?.getData("text/plain");
      const files = text ? asFile(text) : [...(event.clipboardData?.files ?? [])];
      if (files.length === 0 || this.typed) return;
      event.preventDefault();
      this.#open(files);
    };
    return html`<div class="stack">
      <div class="zone">
        ${icon(FileUp)}
        <h3>${t("Drop your orders or parcel boundaries here")}</h3>
        <p class="muted">${t("Excel, CSV, ODS, GeoJSON, KML, KMZ, GeoPackage, GML, ISOXML or a zipped shapefile. The files stay on this device.")}</p>
        <button class="primary" @click=${async () => this.#open(await chooseFiles())}>${t("Choose files")}</button>
      </div>
      <textarea rows="2" aria-label=${t("Or paste cells from a spreadsheet, with their headers")}
        placeholder=${t("Or paste cells from a spreadsheet, with their headers")} @paste=${paste}
        @input=${(event: Event) => (this.typed = (event.target as HTMLTextAreaElement).value)}></textarea>
      <button class=${this.typed ? "primary" : ""} ?disabled=${!this.typed?.trim()} @click=${() => this.#open(asFile(this.typed ?? ""))}>${t("Continue")}</button>
      <div class="row">
        <span class="spacer muted">${t("Each field needs a location and an area, or a boundary. All else is optional.")}</span>
        <button @click=${() => saveTemplate(this.store).catch((error) => this.store.report(error))}>${icon(FileSpreadsheet)}${t("Download a template")}</button>
      </div>
    </div>`;
  }
}

function summary(format: Format, { fields, centers, stations = [] }: Problem) {
  const { t } = format;
  return [
    t("{count} field|{count} fields", { count: fields.length }),
    format.area(fields.reduce((sum, field) => sum + field.areaHa, 0)),
    t("{count} center|{count} centers", { count: centers.length }),
    ...(stations.length > 0 ? [t("{count} station|{count} stations", { count: stations.length })] : []),
  ].join(" · ");
}

const holdsFields = ({ tables, kinds }: Imported) =>
  kinds.includes("fields") || tables.some(({ kind }) => kind === "fields");

/** Whether the files look like a part of the open problem, rather than a new one. */
function belongsTo(open: Problem, result: Imported): boolean {
  if (result.kinds.includes("centers") && holdsFields(result)) return false;
  if (!holdsFields(result)) return open.fields.length > 0;
  const [x = Number.NaN, y = Number.NaN] = result.problem?.fields[0]?.location ?? [];
  const isNear = ({ location }: { location: number[] }) =>
    Math.hypot(x - (location[0] ?? 0), y - (location[1] ?? 0)) < NEAR_DEGREES;
  // A yard without fields is waiting for these.
  const isWaiting = open.fields.length === 0 && open.centers.length > 0;
  return open.coordinates === "wgs84" && (isWaiting || open.centers.some(isNear));
}

define("fieldroute-import", ImportView);
