/** The head of Today: whether the plan follows the clock, and the time that it is planned from. */

import { html, nothing } from "lit";
import { X } from "lucide";
import { clockOf, isLive, phaseOf } from "../../state/clock.ts";
import { record } from "../../state/record.ts";
import type { Store } from "../../state/store.ts";
import { iconButton, timeInput } from "../../ui/controls.ts";
import { replanFrom } from "./events.ts";

/** Something that holds for the day, with a button that takes it back. */
export function fact({ t }: Store, tone: string, text: string, remove: () => unknown) {
  return html`<p class="callout fact ${tone}"><span>${text}</span>${iconButton(X, t("Take back: {text}", { text }), remove)}</p>`;
}

/** `time` is the one that is typed or proposed. */
export function timeSection(store: Store, time: number, onType: (time?: number) => void) {
  const { t, format, state, now } = store;
  const phase = phaseOf(state.problem);
  if (phase === "before" && now === undefined) {
    const text = t("The plan starts on {day}. Nothing is live until then.", { day: format.day(1) });
    return html`<p class="callout">${text}</p>`;
  }
  const replan = async (event: Event) => {
    event.preventDefault();
    await replanFrom(store, time);
    onType(undefined);
  };
  const form = html`<form class="now" @submit=${replan}>
    ${timeInput(format, { label: t("Time now"), value: time, required: true, onChange: onType })}
    <button class="primary" ?disabled=${!state.plan}>${t("Re-plan from now")}</button>
  </form>`;
  const isOver = phase === "after" && state.plan;
  const rollOn = () => {
    store.set({ clockPaused: false });
    return record(store, { action: "roll-on" }, { now: clockOf(state.problem) });
  };
  const last = html`<p class="callout warning">${t("The plan's last day was {day}.", { day: format.day(format.days) })}</p>
    <button @click=${rollOn}>${t("Go on with today")}</button>`;
  if (isLive(state) && now !== undefined) {
    return html`<p class="callout good" role="timer">${t("Live at {time}. Work that nobody records is assumed to go as planned.", { time: format.time(now) })}</p>
      ${isOver ? last : nothing}
      <details>
        <summary>${t("The clock is wrong, or the machines are not out")}</summary>
        <div class="stack">${form}
          <button @click=${() => record(store, { action: "not-done", day: format.dayOf(now) })}>${t("Nothing has begun today")}</button>
        </div>
      </details>`;
  }
  const follow = () => store.set({ clockPaused: false });
  return html`${isOver ? last : nothing}${form}
    ${
      now === undefined
        ? html`<p class="muted">${t("Once machines are out, re-plan from now before you edit. With a first day under Costs, the plan follows the clock by itself.")}</p>`
        : fact(store, "good", t("Everything begun before {time} stands.", { time: format.time(now) }), () =>
            replanFrom(store, null),
          )
    }
    ${phase === "during" ? html`<button @click=${follow}>${t("Follow the clock")}</button>` : nothing}`;
}
