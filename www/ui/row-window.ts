import type { ReactiveController, ReactiveElement } from "lit";

const SPARE_ROWS = 4;

/**
 * Tells a view which of its rows are in sight, so that 10,000 cost as little as twenty. The view's `.scroller`
 * holds a sticky heading of one row's height, then rows of `height` pixels.
 */
export class RowWindow implements ReactiveController {
  readonly height: number;
  readonly #host: ReactiveElement;
  readonly #resizes = new ResizeObserver(() => this.#measure());
  #scroller?: Element | null;
  #selection?: string;
  #first = 0;
  #end = 20;

  constructor(host: ReactiveElement, height: number) {
    this.height = matchMedia("(pointer: coarse)").matches ? height + 8 : height;
    this.#host = host;
    host.addController(this);
  }

  hostUpdated() {
    const scroller = this.#host.renderRoot.querySelector(".scroller");
    if (scroller === this.#scroller) return;
    this.#resizes.disconnect();
    this.#scroller = scroller;
    if (!scroller) return;
    this.#resizes.observe(scroller);
    scroller.addEventListener("scroll", this.#measure, { passive: true });
  }

  hostDisconnected() {
    this.#resizes.disconnect();
    this.#scroller = undefined;
    // A panel that opens again starts scrolled to the top.
    this.#selection = undefined;
  }

  /** True once for each selection, so that revealing it does not fight the user's scrolling. */
  isNewSelection(selection: string | undefined) {
    const isNew = selection !== this.#selection;
    this.#selection = selection;
    return isNew;
  }

  /** The indices to draw, in order. `kept` is drawn even out of sight, since it may hold the focus. */
  indices(count: number, kept = -1) {
    const shown = Array.from(
      { length: Math.min(this.#end, count) - this.#first },
      (_, index) => this.#first + index,
    );
    return kept < 0 || shown.includes(kept) ? shown : [...shown, kept].sort((a, b) => a - b);
  }

  /** Scrolls just far enough to show `count` rows from `index`, or the first of them that fit. */
  reveal(index: number, count = 1) {
    const scroller = this.#scroller;
    if (!scroller || index < 0) return;
    const lowest = (index + count + 1) * this.height - scroller.clientHeight;
    scroller.scrollTop = Math.min(index * this.height, Math.max(scroller.scrollTop, lowest));
  }

  /** The row that a key leads to from row `index` of `count`, if it is a key that moves. */
  step(key: string, index: number, count: number) {
    const page = Math.max(1, this.#end - this.#first - 2 * SPARE_ROWS - 2);
    const steps: Record<string, number> = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -page,
      PageDown: page,
      Home: -count,
      End: count,
    };
    const step = steps[key];
    return step === undefined ? undefined : Math.max(0, Math.min(count - 1, index + step));
  }

  readonly #measure = () => {
    const { scrollTop = 0, clientHeight = 0 } = this.#scroller ?? {};
    const first = Math.max(0, Math.floor(scrollTop / this.height) - SPARE_ROWS);
    const end = Math.ceil((scrollTop + clientHeight) / this.height) + SPARE_ROWS;
    if (first === this.#first && end === this.#end) return;
    [this.#first, this.#end] = [first, end];
    this.#host.requestUpdate();
  };
}
