import {
  Braces,
  FilePlus,
  FolderOpen,
  HousePlus,
  Languages,
  MapPinPlus,
  Moon,
  Move,
  Pencil,
  Route,
  SlidersHorizontal,
  Sprout,
  Trash2,
} from "lucide";
import { movedTo } from "../../state/edits.ts";
import type { Action, Feature } from "../../state/features.ts";
import { addCenter, addField, removeItem } from "../../state/list-edits.ts";
import { emptyProblem, type Place, type Target } from "../../state/state.ts";
import type { Store } from "../../state/store.ts";
import { chooseFiles } from "../../ui/choose-files.ts";
import { download, fileName } from "../../ui/download.ts";
import { isDark } from "../../ui/theme-colours.ts";

async function openChosenFiles(store: Store) {
  const [files, { openFiles }] = await Promise.all([chooseFiles(), import("../../state/open.ts")]);
  await openFiles(store, files);
}

const showExamples = async (store: Store) =>
  (await import("../../ui/examples-dialog.ts")).examplesDialog(store);
export const showSettings = async (store: Store) => (await import("./settings.ts")).settingsDialog(store);

async function startEmpty(store: Store) {
  await store.load({ ...emptyProblem, coordinates: store.state.problem.coordinates });
  store.set({ openPanels: ["plan"] });
}

async function move(store: Store, place: Place) {
  const location = await store.pick(store.t("Choose its new place on the map."));
  if (location) await store.edit((problem) => movedTo(problem, place, location));
}

const erase = (store: Store, { kind, id }: Place) => removeItem(store, `${kind}s`, id);

async function save({ state }: Store, what: "problem" | "plan") {
  const { jsonPieces } = await import("../../../js/api/tables/text.ts");
  download(fileName(state.problem, `${what}.json`), jsonPieces(state[what], 1));
}

const onPlace = (run: (store: Store, place: Place) => unknown) => (store: Store, target?: Target) =>
  run(store, target as Place);

const placeActions = (place: Place["kind"]): Action[] => [
  {
    place,
    order: 0,
    icon: Pencil,
    edits: true,
    label: (t) => t("Edit"),
    run: onPlace(async (store, target) => (await import("../../ui/editor.ts")).editDialog(store, target)),
  },
  { place, order: 90, icon: Move, edits: true, label: (t) => t("Relocate"), run: onPlace(move) },
  { place, order: 99, icon: Trash2, edits: true, label: (t) => t("Delete"), run: onPlace(erase) },
];

export default {
  panels: [
    {
      id: "plan",
      place: "side",
      order: 0,
      icon: Route,
      title: (t) => t("Plan"),
      load: () => import("./plan.ts"),
    },
  ],
  actions: [
    { place: "map", order: 0, icon: MapPinPlus, edits: true, label: (t) => t("Add field"), run: addField },
    { place: "map", order: 1, icon: HousePlus, edits: true, label: (t) => t("Add center"), run: addCenter },
    { place: "map", order: 90, icon: Sprout, edits: true, label: (t) => t("Examples"), run: showExamples },
    {
      place: "open",
      order: 0,
      icon: FolderOpen,
      edits: true,
      label: (t) => t("Open a problem or plan…"),
      run: openChosenFiles,
    },
    { place: "open", order: 80, icon: Sprout, edits: true, label: (t) => t("Examples…"), run: showExamples },
    {
      place: "open",
      order: 90,
      icon: FilePlus,
      edits: true,
      label: (t) => t("New empty problem"),
      run: startEmpty,
    },
    {
      place: "save",
      order: 90,
      icon: Braces,
      label: (t) => t("Problem as JSON"),
      run: (store) => save(store, "problem"),
    },
    {
      place: "save",
      order: 91,
      icon: Braces,
      label: (t) => t("Plan as JSON"),
      when: ({ state }) => state.plan !== undefined && !state.stale,
      run: (store) => save(store, "plan"),
    },
    {
      place: "more",
      order: 10,
      icon: SlidersHorizontal,
      edits: true,
      label: (t) => t("Solver settings…"),
      run: showSettings,
    },
    {
      place: "more",
      order: 90,
      icon: Languages,
      label: (_, { state }) => (state.language === "en" ? "简体中文" : "English"),
      run: (store) => store.setLanguage(store.state.language === "en" ? "zh" : "en"),
    },
    {
      place: "more",
      order: 91,
      icon: Moon,
      label: (t, store) => (isDark(store.state.theme) ? t("Light theme") : t("Dark theme")),
      run: (store) => store.set({ theme: isDark(store.state.theme) ? "light" : "dark" }),
    },
    ...placeActions("field"),
    ...placeActions("center"),
    ...placeActions("station"),
  ],
} satisfies Feature;
