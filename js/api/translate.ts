/** Fills each `{name}`. A sentence with a `count` may give its singular and plural as `one|other`. */
export type Translate = (sentence: string, values?: Record<string, string | number>) => string;

export const fill: Translate = (sentence, values = {}) => {
  const forms = sentence.split("|");
  const form = "count" in values ? forms.at(Number(values.count) === 1 ? 0 : -1) : sentence;
  return (form ?? sentence).replace(/\{(\w+)\}/g, (mark, name) => String(values[name] ?? mark));
};
