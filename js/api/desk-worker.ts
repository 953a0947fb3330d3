import init, * as desk from "../../build/wasm/desk/desk.js";
import { acceptingTables } from "./tables/receive.ts";
import { serve } from "./threads/serve.ts";

export type DeskCalls = typeof desk;

serve(init, acceptingTables(desk, desk));
