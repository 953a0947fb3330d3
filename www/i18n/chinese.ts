/** Every Chinese catalogue in one module, so that switching language costs one request. */

const parts = import.meta.glob<Record<string, string>>("./zh/*.json", { eager: true, import: "default" });

export const catalogue: Record<string, string> = Object.assign({}, ...Object.values(parts));
