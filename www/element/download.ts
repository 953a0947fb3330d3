import type { Problem } from "../api/types.ts";

/** Hands the user a file. */
export function download(name: string, content: BlobPart, type = "application/octet-stream") {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(content instanceof Blob ? content : new Blob([content], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** A name such as `Tuesday-schedule.csv` that any file system takes. */
export function fileName(problem: Problem, ending: string) {
  const words = (problem.name ?? "").slice(0, 60).match(/[\p{L}\p{N}]+/gu) ?? ["fieldroute"];
  return [...words, ending].join("-");
}
