/** The theme's colours for canvases, which cannot read CSS variables. */

/** What a CSS colour such as `var(--accent)` comes to inside `element`. */
export function resolveColour(element: HTMLElement, colour: string) {
  element.style.outlineColor = colour;
  const resolved = getComputedStyle(element).outlineColor;
  element.style.outlineColor = "";
  return resolved;
}

const systemIsDark = () => matchMedia("(prefers-color-scheme: dark)");

export function isDark(theme: "light" | "dark" | undefined) {
  return theme ? theme === "dark" : systemIsDark().matches;
}

/** Calls back when the system turns light or dark. Returns the function that stops it. */
export function onSchemeChange(listener: () => void) {
  const dark = systemIsDark();
  dark.addEventListener("change", listener);
  return () => dark.removeEventListener("change", listener);
}
