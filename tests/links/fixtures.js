import { readFileSync } from "node:fs";

/** Links as version 1 wrote them, each with its data. People keep links: never write these files again. */
export const saved = Object.fromEntries(
  ["order", "form", "sheet", "report"].map((name) => [
    name,
    JSON.parse(readFileSync(new URL(`../fixtures/links/${name}-v1.json`, import.meta.url), "utf8")),
  ]),
);
