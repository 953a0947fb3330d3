/** A value from Web Storage, which throws when the browser blocks it. */
export function recall(area: "localStorage" | "sessionStorage", key: string) {
  try {
    return window[area].getItem(`fieldroute.${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Only for conveniences: where storage is blocked, the value is forgotten. */
export function remember(area: "localStorage" | "sessionStorage", key: string, value: string | undefined) {
  try {
    if (value === undefined) window[area].removeItem(`fieldroute.${key}`);
    else window[area].setItem(`fieldroute.${key}`, value);
  } catch {
    // The scenarios' own storage reports the cause.
  }
}
