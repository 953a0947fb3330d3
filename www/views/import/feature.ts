import { FileUp } from "lucide";
import type { Feature } from "../../state/features.ts";
import type { Store } from "../../state/store.ts";

const open = async (store: Store, files: File[] = []) =>
  (await import("./import.ts")).importDialog(store, files);

export default {
  actions: [
    {
      place: "open",
      order: -10,
      icon: FileUp,
      edits: true,
      label: (t) => t("Import a spreadsheet or parcels…"),
      run: (store) => open(store),
    },
    {
      place: "map",
      order: 80,
      icon: FileUp,
      edits: true,
      label: (t) => t("Import"),
      run: (store) => open(store),
    },
  ],
  openFiles: open,
  openText: (store, text) => open(store, [new File([text], store.t("Pasted cells"))]),
} satisfies Feature;
