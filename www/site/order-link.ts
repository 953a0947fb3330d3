/** Opens a farmer's link in the planner. */

import { html } from "lit";
import { explain } from "../../js/api/failure.ts";
import type { Store } from "../state/store.ts";
import "../views/share/accept.ts";
import { decode } from "../../js/api/links/codec.ts";
import { ORDER, type Order } from "../../js/api/links/order.ts";
import { booked } from "../views/share/booking.ts";

/** The notice keeps the order at hand while the dispatcher opens the problem that it belongs to. */
function present(store: Store, order: Order) {
  const { t } = store;
  const key = `order ${order.id}`;
  const show = () => {
    store.dismiss(key);
    store.openDialog({
      title: t("Order from {name}", { name: order.name }),
      content: html`<fieldroute-accept .store=${store} .order=${order}></fieldroute-accept>`,
    });
    const { dialog } = store.state;
    const stop = store.subscribe(["dialog"], () => {
      if (store.state.dialog === dialog) return;
      stop();
      if (booked(store.state.problem, order)) return;
      const text = t("The order from {name} is not accepted yet.", { name: order.name });
      store.notify({
        key,
        kind: "info",
        sticky: true,
        text,
        actions: [{ label: t("Show the order"), run: show }],
      });
    });
  };
  show();
}

/** Shows the order in `fragment` for acceptance, or says what is wrong with it. Other fragments are ignored. */
export async function openLink({ store }: { store: Store }, fragment: string) {
  if (!fragment.startsWith("#order")) return;
  try {
    present(store, await decode(ORDER, fragment));
    store.dismiss("link");
  } catch (error) {
    store.notify({ key: "link", kind: "error", text: explain(store.t, error) });
  }
}
