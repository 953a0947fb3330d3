/** The driver's job sheet, from a link. */

import { html, nothing } from "lit";
import { decode } from "../../js/api/links/codec.ts";
import { SHEET, type Sheet } from "../../js/api/links/sheet.ts";
import { define } from "../ui/view.ts";
import { LinkPage } from "./page.ts";
import "../views/share/sheet-view.ts";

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
