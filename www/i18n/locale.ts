/** Translation. An English sentence is the key of its translations, so English needs no catalogue. */

import type { Message } from "../api/types.ts";

export type Language = "en" | "zh";

/** Fills each `{name}`. A sentence with a `count` may give its singular and plural as `one|other`. */
export type Translate = (sentence: string, values?: Record<string, string | number>) => string;

export interface Locale {
  language: Language;
  t: Translate;
  /** Translates a sentence that came from Rust. */
  say: (text: Message) => string;
}

type Catalogue = Record<string, string>;

/** The language to use for a BCP 47 tag such as `zh-CN`. */
export function languageOf(tag: string | null | undefined): Language {
  return tag?.toLowerCase().startsWith("zh") ? "zh" : "en";
}

function createLocale(language: Language, catalogue: Catalogue): Locale {
  const sentences = new Map(Object.entries(catalogue));
  const t: Translate = (sentence, values = {}) => {
    const forms = (sentences.get(sentence) ?? sentence).split("|");
    const form = "count" in values ? forms.at(Number(values.count) === 1 ? 0 : -1) : forms.join("|");
    return (form ?? sentence).replace(/\{(\w+)\}/g, (mark, name) => String(values[name] ?? mark));
  };
  const say = ({ message, template, values }: Message) =>
    template && sentences.has(template) ? t(template, values) : message;
  return { language, t, say };
}

export const english = createLocale("en", {});

export async function loadLocale(language: Language): Promise<Locale> {
  return language === "en" ? english : createLocale(language, (await import("./chinese.ts")).catalogue);
}
