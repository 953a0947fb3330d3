/** What the user is told when storage fails. Nothing is erased, and there is always something to download. */

import { jsonPieces } from "../../../js/api/tables/text.ts";
import type { Store } from "../../state/store.ts";
import { download, fileName } from "../../ui/download.ts";
import type { ScenarioStorage } from "./storage.ts";

const withArrays = (_: string, value: unknown) =>
  value instanceof Float64Array || value instanceof Uint8Array ? Array.from(value) : value;

/** Downloads of what is on screen, as files that the planner opens again. */
export function downloads(store: Store) {
  const offer = (label: string, part: "problem" | "plan") => ({
    label,
    run: () =>
      store.state[part] &&
      download(fileName(store.state.problem, `${part}.json`), jsonPieces(store.state[part], 0)),
  });
  return [offer(store.t("Download the problem"), "problem"), offer(store.t("Download the plan"), "plan")];
}

export function reportUnsaved(store: Store, error: unknown) {
  const { t } = store;
  const text =
    error instanceof DOMException && error.name === "QuotaExceededError"
      ? t(
          "The browser's storage is full, so your latest changes are not saved. Download them, or delete an old scenario.",
        )
      : t(
          "The browser blocks storage for this site, so your changes are not saved. Download them before you close the tab.",
        );
  store.notify({ kind: "warning", key: "unsaved", text, actions: downloads(store) });
}

export function reportUnreadable(store: Store, cause: "newer" | "damaged", storage: ScenarioStorage) {
  const { t } = store;
  const text =
    cause === "damaged"
      ? t(
          "A saved scenario is damaged and could not be opened in full. It is left as it is, and you can download it.",
        )
      : storage.isNewer
        ? t(
            "A newer version of fieldroute saved the scenarios in this browser. They are left as they are, and changes made here are not saved. Update the page, or download them.",
          )
        : t(
            "A newer version of fieldroute saved this scenario. It is left as it is. Update the page to open it, or download it.",
          );
  const run = async () =>
    download("fieldroute-scenarios.json", JSON.stringify(await storage.dump(), withArrays));
  store.notify({
    kind: "warning",
    key: "unreadable",
    text,
    actions: [{ label: t("Download the saved data"), run }],
  });
}
