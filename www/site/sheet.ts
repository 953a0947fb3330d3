import "../phone/sheet-page.ts";
import { keepOffline } from "./offline.ts";

// A driver opens the sheet again in the field, where there may be no signal.
if (import.meta.env.PROD) keepOffline();
