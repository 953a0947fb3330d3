/** What the browser prints in the stead of the page. It is outside the planner, which a host may clip or scroll. */

import { adoptStyles, css, render } from "lit";
import { theme } from "../../ui/styles.ts";

const pageRules = css`
  @page { margin: 14mm; }
  @media screen { [data-fieldroute-paper] { display: none !important; } }
  @media print {
    html, body {
      display: block !important;
      height: auto !important;
      margin: 0 !important;
      overflow: visible !important;
      background: none !important;
      color-scheme: light !important;
    }
    body > :not([data-fieldroute-paper]) { display: none !important; }
  }
`.styleSheet as CSSStyleSheet;

const paperRules = css`
  :host([theme]) { --surface: #fff; --text: #000; --muted: #444; --border: #bbb; }
  :host > * + * { break-before: page; }
`;

export class Paper {
  #host = document.createElement("div");
  #root = this.#host.attachShadow({ mode: "open" });

  constructor() {
    this.#host.setAttribute("theme", "light");
    this.#host.toggleAttribute("data-fieldroute-paper");
    adoptStyles(this.#root, [theme, paperRules]);
  }

  /** Each of `pages` starts a new sheet of paper. They stay until `clear`, since phones print after `print` returns. */
  lay(pages: unknown[]) {
    this.clear();
    document.body.append(this.#host);
    document.adoptedStyleSheets = [...document.adoptedStyleSheets, pageRules];
    render(pages, this.#root);
  }

  clear() {
    this.#host.remove();
    document.adoptedStyleSheets = document.adoptedStyleSheets.filter((sheet) => sheet !== pageRules);
  }
}
