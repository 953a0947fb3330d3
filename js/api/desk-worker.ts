import init, * as desk from "../../build/wasm/desk/desk.js";
import { serve } from "./threads/serve.ts";

export type DeskCalls = typeof desk;

serve(init, desk);
