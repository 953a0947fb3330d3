import { html } from "lit";
import { explain } from "../../../js/api/failure.ts";
import type { Store } from "../../state/store.ts";
import "../../ui/link-card.ts";

/** A link to one of the site's pages, ready to hand out; or why there can be none. */
export async function handOut(
  { t, state }: Store,
  page: "order.html" | "sheet.html",
  fragment: Promise<string>,
) {
  try {
    const url = new URL(page + (await fragment), new URL(state.siteUrl ?? "", document.baseURI));
    const isLocal = /^(localhost|127\.[\d.]+|\[::1\])$/.test(url.hostname);
    return html`<fieldroute-link .t=${t} .url=${url.href}></fieldroute-link>
      <p class="callout warning" ?hidden=${!isLocal}>
        ${t("This link opens on this computer only. To reach phones, put the site on a web server.")}
      </p>`;
  } catch (error) {
    return html`<p class="callout error" role="alert">${explain(t, error)}</p>`;
  }
}
