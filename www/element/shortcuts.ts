/** Keys, dropped files and pasted text, anywhere in the planner. */

import type { Store } from "../state/store.ts";

/** Text inputs have their own undo and paste, and a dialog its own keys and files. */
function isTaken(event: Event) {
  const typing = "textarea, input:not([type=checkbox], [type=radio]), dialog";
  return (
    event.defaultPrevented ||
    event.composedPath().some((node) => node instanceof Element && node.matches(typing))
  );
}

function onKey(event: KeyboardEvent, store: Store) {
  const { readonly, picking, dragging } = store.state;
  const key = event.key.toLowerCase();
  if (isTaken(event) || dragging) return;
  if (key === "escape")
    return picking ? picking.answer() : store.set({ selection: undefined, hover: undefined });
  if (readonly || !(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
  event.preventDefault();
  if (key === "y" || event.shiftKey) store.redo();
  else store.undo();
}

/** Returns the function that stops listening. */
export function listenForInput(element: HTMLElement, store: Store) {
  const listening = new AbortController();
  const options = { signal: listening.signal };
  const open = (given: File[] | string) =>
    import("../state/open.ts")
      .then(({ openFiles, openText }) =>
        typeof given === "string" ? openText(store, given) : openFiles(store, given),
      )
      .catch((error) => store.report(error));

  function onPaste(event: ClipboardEvent) {
    const [text, files = []] = [event.clipboardData?.getData("text/plain"), event.clipboardData?.files];
    if (store.state.readonly || isTaken(event) || (!text && files.length === 0)) return;
    event.preventDefault();
    open(text || [...files]);
  }

  function onDrag(event: DragEvent) {
    if (store.state.readonly || !event.dataTransfer?.types.includes("Files")) return;
    if (event.type === "drop" && !event.defaultPrevented) open([...event.dataTransfer.files]);
    event.preventDefault();
    store.set({ dropping: event.type === "dragover" });
  }

  // A planner that is the whole page also takes what is aimed at nothing.
  const isStray = (event: Event) => element.hasAttribute("whole-page") && event.target === document.body;
  element.addEventListener("keydown", (event) => onKey(event, store), options);
  document.addEventListener("keydown", (event) => isStray(event) && onKey(event, store), options);
  document.addEventListener(
    "paste",
    (event) => (isStray(event) || element.matches(":focus-within")) && onPaste(event),
    options,
  );
  for (const type of ["dragover", "dragleave", "drop"] as const)
    element.addEventListener(type, onDrag, options);
  return () => listening.abort();
}
