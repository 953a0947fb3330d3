/** The driver's job sheet, from a link. */

import { html, nothing } from "lit";
import { define } from "../element/view.ts";
import { keepOffline } from "../site/offline.ts";
import { decode } from "./codec.ts";
import { LinkPage } from "./page.ts";
import { SHEET, type Sheet } from "./sheet.ts";
import "./sheet-view.ts";

class SheetPage extends LinkPage {
  static override properties = { sheet: { state: true } };

  declare sheet?: Sheet;

  protected async open(fragment: string) {
    this.sheet = undefined;
    this.sheet = await decode(SHEET, fragment);
  }

  protected heading() {
    return this.locale.t("Job sheet");
  }

  protected content() {
    if (!this.sheet) return nothing;
    return html`<fieldroute-sheet .locale=${this.locale} .sheet=${this.sheet}></fieldroute-sheet>`;
  }
}

define("fieldroute-sheet-page", SheetPage);
// A driver opens the sheet again in the field, where there may be no signal.
if (import.meta.env.PROD) keepOffline();
