/** Opens problem and plan JSON, and passes anything else to the view that imports. */

import { decodeJson } from "../../js/api/json.ts";
import type { Plan } from "../../js/api/types.ts";
import type { Store } from "./store.ts";

const MOST_BYTES = 50e6;

/** GeoJSON is for the importer. Any other JSON is ours, even when broken, so that the reader can say where. */
function kindOf(text: string): "problem" | "plan" | undefined {
  if (!/^\s*\{/.test(text)) return undefined;
  try {
    const value = JSON.parse(text);
    return "routes" in value ? "plan" : "type" in value && !("fields" in value) ? undefined : "problem";
  } catch {
    return /"(Feature|FeatureCollection)"/.test(text) ? undefined : "problem";
  }
}

async function openJson(store: Store, texts: { problem?: string; plan?: string }) {
  const plan: Plan | undefined = texts.plan === undefined ? undefined : JSON.parse(texts.plan);
  if (texts.problem !== undefined) await store.load(texts.problem, { plan });
  else if (plan) await store.setPlan(plan);
}

export async function openText(store: Store, text: string) {
  const kind = kindOf(text);
  await (kind
    ? openJson(store, { [kind]: text })
    : store.features.find((feature) => feature.openText)?.openText?.(store, text));
}

/** A problem and a plan that come together are opened together. */
export async function openFiles(store: Store, files: File[]) {
  const texts: { problem?: string; plan?: string } = {};
  const others: File[] = [];
  for (const file of files) {
    const isJson = /\.json$/i.test(file.name);
    if (isJson && file.size > MOST_BYTES) {
      const text = store.t("{file} is over the limit of 50 MB. Split it into smaller problems.", {
        file: file.name,
      });
      return store.notify({ kind: "error", text });
    }
    const text = isJson ? decodeJson(new Uint8Array(await file.arrayBuffer())) : "";
    const kind = kindOf(text ?? (await file.text()));
    if (kind && text === undefined) {
      const text = store.t("{file} is not Unicode text. Save it as UTF-8.", { file: file.name });
      return store.notify({ kind: "error", text });
    }
    if (kind && texts[kind] !== undefined)
      return store.notify({ kind: "error", text: store.t("Open one problem and one plan at a time.") });
    if (kind) texts[kind] = text;
    else others.push(file);
  }
  await openJson(store, texts);
  if (others.length > 0)
    await store.features.find((feature) => feature.openFiles)?.openFiles?.(store, others);
}
