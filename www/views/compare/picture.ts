/** The convergence plot and the table of results as one PNG. */

import { type Comparison, talliesOf } from "../../../js/api/compare.ts";
import type { Store } from "../../state/store.ts";
import type { Plot } from "../../ui/plot.ts";
import { resolveColour } from "../../ui/theme-colours.ts";
import { lineOf } from "./plots.ts";
import { resultColumns } from "./tables.ts";

const [WIDTH, PLOT_HEIGHT, MARGIN, LINE, NAME_WIDTH] = [860, 400, 24, 24, 170];

/** The plot drawn afresh at the picture's size, since the one on the page may be as narrow as a phone. */
async function enlarged(shown: Plot) {
  const { store, series, data } = shown;
  const plot = Object.assign(shown.cloneNode() as Plot, { store, series, data, className: "" });
  plot.style.cssText = `position:fixed;visibility:hidden;width:${WIDTH - 2 * MARGIN}px;height:${PLOT_HEIGHT}px`;
  shown.after(plot);
  await plot.updateComplete;
  // uPlot draws in a later task.
  await new Promise((resolve) => setTimeout(resolve));
  return plot;
}

export async function comparisonPicture(store: Store, comparison: Comparison, shown: Plot): Promise<Blob> {
  const tallies = talliesOf(comparison);
  const columns = resultColumns(store, tallies);
  const tableTop = MARGIN + 2 * LINE + PLOT_HEIGHT + LINE;
  const height = tableTop + LINE * tallies.length + MARGIN;
  const scale = Math.max(devicePixelRatio, 1);
  const canvas = Object.assign(document.createElement("canvas"), {
    width: WIDTH * scale,
    height: height * scale,
  });
  const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
  const colour = (value: string) => resolveColour(shown, value);
  const write = (text: string, x: number, y: number, align: CanvasTextAlign, isHeading = false) => {
    pen.font = `${isHeading ? 600 : 400} 13px ${getComputedStyle(shown).fontFamily}`;
    Object.assign(pen, { textAlign: align, textBaseline: "middle", fillStyle: colour("var(--text)") });
    pen.fillText(text, x, y, WIDTH - 2 * MARGIN);
  };
  pen.scale(scale, scale);
  pen.fillStyle = colour("var(--surface)");
  pen.fillRect(0, 0, WIDTH, height);
  write([comparison.problem.name, shown.label].filter(Boolean).join(" · "), MARGIN, MARGIN, "left", true);

  const plot = await enlarged(shown);
  if (plot.canvas) pen.drawImage(plot.canvas, MARGIN, MARGIN + LINE, WIDTH - 2 * MARGIN, PLOT_HEIGHT);
  plot.remove();
  write(shown.xLabel ?? "", WIDTH / 2, MARGIN + LINE + PLOT_HEIGHT + 8, "center");

  const columnWidth = (WIDTH - 2 * MARGIN - NAME_WIDTH) / columns.length;
  const right = (column: number) => MARGIN + NAME_WIDTH + columnWidth * (column + 1);
  for (const [column, [title]] of columns.entries()) write(title, right(column), tableTop, "right", true);
  for (const [index, tally] of tallies.entries()) {
    const [y, summary] = [tableTop + LINE * (index + 1), tally.summary()];
    const { label, stroke, dash = [] } = lineOf(store, tally);
    Object.assign(pen, { strokeStyle: colour(stroke), lineWidth: 3 });
    pen.setLineDash(dash);
    pen.stroke(new Path2D(`M${MARGIN} ${y}h26`));
    write(label, MARGIN + 34, y, "left");
    for (const [column, [, text]] of columns.entries())
      write(summary ? text(summary) : "–", right(column), y, "right");
  }
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) =>
      blob ? resolve(blob) : reject(new Error(store.t("The picture could not be made."))),
    ),
  );
}
