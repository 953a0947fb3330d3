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

/**
 * A JSON file's text. Windows PowerShell and Notepad write UTF-16 with a mark. Any other code page gives
 * `undefined`, since reading it as UTF-8 would garble names without a word.
 */
export function decodeJson(bytes: Uint8Array): string | undefined {
  const mark = bytes.subarray(0, 2).join();
  const encoding = mark === "255,254" ? "utf-16le" : mark === "254,255" ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
