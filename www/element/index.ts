/** Defines `<fieldroute-planner>`. */

import { FieldroutePlanner } from "./planner.ts";
import { define } from "./view.ts";

define("fieldroute-planner", FieldroutePlanner);

declare global {
  interface HTMLElementTagNameMap {
    "fieldroute-planner": FieldroutePlanner;
  }
}
