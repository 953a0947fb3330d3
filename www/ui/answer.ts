import type { ReactiveController } from "lit";
import type { Planner } from "../../js/api/index.ts";
import type { InputError } from "../../js/api/types.ts";
import { inputErrors } from "../state/screen.ts";
import type { View } from "./view.ts";

/** Keeps a view supplied with the planner's answer to a question, and asks again when the question changes. */
export class Answer<Question extends unknown[], Value> implements ReactiveController {
  /** The latest answer, which may be to an earlier question. */
  value?: Value;
  errors: InputError[] = [];
  /** The answer is to the present question. */
  isCurrent = false;
  readonly #view: View;
  readonly #question: () => Readonly<Question> | undefined;
  readonly #ask: (planner: Planner, ...question: Question) => Promise<Value>;
  #asked?: Readonly<Question>;

  /** `question` gives nothing while there is no point in asking. */
  constructor(
    view: View,
    question: () => Readonly<Question> | undefined,
    ask: (planner: Planner, ...question: Question) => Promise<Value>,
  ) {
    this.#view = view;
    this.#question = question;
    this.#ask = ask;
    view.addController(this);
  }

  hostUpdate() {
    const question = this.#question();
    if (this.#asked && question?.every((part, index) => part === this.#asked?.[index])) return;
    this.#asked = question;
    this.isCurrent = false;
    if (question) this.#fetch(question);
  }

  async #fetch(question: Readonly<Question>) {
    const { store } = this.#view;
    let [value, errors]: [Value | undefined, InputError[]] = [undefined, []];
    try {
      value = await this.#ask(await store.planner(), ...(question as Question));
    } catch (error) {
      errors = inputErrors(error) ?? [];
      if (errors.length === 0 && this.#view.isConnected) store.report(error);
    }
    if (question !== this.#asked) return;
    Object.assign(this, { value, errors, isCurrent: true });
    this.#view.requestUpdate();
  }
}

/** The plan, once the search has ended. The plans on the way change too fast to ask about. */
export function finalPlan({ store }: View) {
  const { plan, stale, solving, dragging } = store.state;
  return stale || solving || dragging ? undefined : plan;
}
