/** Defines `<fieldroute-planner>`. */

import { define } from "../ui/view.ts";
import { FieldroutePlanner } from "./planner.ts";

define("fieldroute-planner", FieldroutePlanner);

declare global {
  interface HTMLElementTagNameMap {
    "fieldroute-planner": FieldroutePlanner;
  }
}
