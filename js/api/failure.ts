import { fill, type Translate } from "./translate.ts";

/** An error from code that does not know the reader's language. */
export class Failure extends Error {
  readonly words: (t: Translate) => string;

  constructor(words: (t: Translate) => string) {
    super(words(fill));
    this.words = words;
  }
}

/** What to tell the reader about something that was thrown. */
export const explain = (t: Translate, error: unknown) =>
  error instanceof Failure ? error.words(t) : String(error);
