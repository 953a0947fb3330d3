import type { Problem } from "../../js/api/types.ts";

const TYPES: Record<string, string> = {
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
  csv: "text/csv",
  geojson: "application/geo+json",
  gpx: "application/gpx+xml",
  json: "application/json",
};

/** Hands the user a file, of the type that its name ends in. */
export function download(name: string, content: BlobPart | string[]) {
  const type = TYPES[name.split(".").at(-1) ?? ""] ?? "application/octet-stream";
  const link = document.createElement("a");
  link.href = URL.createObjectURL(
    content instanceof Blob ? content : new Blob(Array.isArray(content) ? content : [content], { type }),
  );
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** A name such as `Tuesday-schedule.csv` that any file system takes. */
export function fileName(problem: Problem, ending: string) {
  const words = (problem.name ?? "").slice(0, 60).match(/[\p{L}\p{N}]+/gu) ?? ["fieldroute"];
  return [...words, ending].join("-");
}
