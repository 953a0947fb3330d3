/** JSON text for the Rust reader. Text passes as it is; NaN and Infinity become strings, which it can name. */
export function toJson(value: unknown): string {
  if (typeof value === "string") return value;
  const text = JSON.stringify(value) ?? "null";
  // They are written as null, and a replacer triples the time on a large problem.
  if (!text.includes("null")) return text;
  const named = (_: string, item: unknown) =>
    typeof item === "number" && !Number.isFinite(item) ? `${item}` : item;
  return JSON.stringify(value ?? null, named);
}
