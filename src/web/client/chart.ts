// A crosshair and tooltip for the charts of src/charts/page-chart.ts. Every word and figure comes from the
// chart's own data table, so the two always agree and no date passes through the reader's time zone.

/** The grid that the chart's paths and `data-x` are written on. */
const GRID = { width: 10_000, height: 1000 };
const TIP_OFFSET = 12;

let shown: { plot: HTMLElement; index: number; cursor: HTMLElement; tip: HTMLElement } | undefined;

function add(parent: Element, tag: string, className = "", text = ""): HTMLElement {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
}

const plotAt = ({ target }: Event): HTMLElement | null =>
  target instanceof Element ? target.closest(".chart-plot") : null;

const columnsOf = (plot: HTMLElement): number[] => (plot.dataset.x ?? "").split(" ").map(Number);

/** Rows that the table has no room for follow it as tab-separated text, under a heading line. */
function rowOf(figure: Element, index: number): string[] {
  const rows = figure.querySelector("tbody")?.rows;
  const cells = rows?.[index]?.cells;
  if (cells) return [...cells].map((cell) => cell.textContent);
  const rest = figure.querySelector("pre")?.textContent.split("\n");
  return rest?.[index - (rows?.length ?? 0) + 1]?.split("\t") ?? [];
}

/** Where a line's drawn path is at `x`, if it has a point there. */
function heightAt(plot: Element, line: number, x: number): number | undefined {
  const paths = [...plot.querySelectorAll(`.chart-lines [data-line="${line}"] [stroke]`)];
  const match = new RegExp(`[ML]${x} (\\d+)`).exec(paths.map((path) => path.getAttribute("d")).join());
  return match ? Number(match[1]) / GRID.height : undefined;
}

function hide(): void {
  shown?.cursor.remove();
  shown?.tip.remove();
  shown = undefined;
}

function fill(figure: Element, { plot, index, cursor, tip }: NonNullable<typeof shown>, x: number): void {
  const [period, ...cells] = rowOf(figure, index);
  const lines = [...figure.querySelectorAll(".chart-legend li")].map((entry, line) => ({
    entry,
    line,
    y: heightAt(plot, line, x),
  }));
  cursor.replaceChildren();
  tip.replaceChildren();
  add(tip, "b", "", period);
  for (const { entry, line, y } of lines.sort((a, b) => (a.y ?? 2) - (b.y ?? 2))) {
    const [figureText, note] = (cells[line] ?? "").split(/ \(|\)/);
    const row = add(tip, "div");
    add(row, "span").append(...entry.cloneNode(true).childNodes);
    add(row, "b", "", ` ${figureText} `);
    if (note) add(tip, "small", "", note);
    if (y !== undefined) add(cursor, "i", `chart-c${line}`).style.top = `${y * 100}%`;
  }
  if (cells[lines.length]) add(add(tip, "div"), "small", "", `Released ${cells[lines.length]}`);
}

function show(plot: HTMLElement, index: number): void {
  const figure = plot.parentElement;
  const x = columnsOf(plot)[index];
  if (!figure || x === undefined || (shown?.plot === plot && shown.index === index)) return;
  if (shown?.plot !== plot) hide();
  shown ??= { plot, index, cursor: add(plot, "div", "chart-cursor"), tip: add(figure, "div", "chart-tip") };
  shown.index = index;
  const { cursor, tip } = shown;
  tip.role = plot.matches(":focus-visible") ? "status" : null;
  fill(figure, shown, x);
  cursor.style.left = `${(x / GRID.width) * 100}%`;
  // On the side with more room, and never outside the figure.
  const at = plot.offsetLeft + cursor.offsetLeft;
  const left = x > GRID.width / 2 ? at - TIP_OFFSET - tip.offsetWidth : at + TIP_OFFSET;
  tip.style.left = `${Math.max(0, Math.min(left, figure.clientWidth - tip.offsetWidth))}px`;
  tip.style.top = `${plot.offsetTop}px`;
}

function onPointer(event: PointerEvent): void {
  const plot = plotAt(event);
  if (plot) {
    const box = plot.getBoundingClientRect();
    const x = ((event.clientX - box.left) / box.width) * GRID.width;
    const distances = columnsOf(plot).map((column) => Math.abs(column - x));
    show(plot, distances.indexOf(Math.min(...distances)));
  } else if (event.type === "pointerdown" || !shown?.plot.matches(":focus-visible")) hide();
}

function onKey(event: KeyboardEvent): void {
  if (event.key === "Escape") hide();
  const plot = plotAt(event);
  if (!plot || event.altKey || event.ctrlKey || event.metaKey) return;
  const last = columnsOf(plot).length - 1;
  const page = Math.ceil(last / 10);
  const steps: Record<string, number> = {
    ArrowLeft: -1,
    ArrowRight: 1,
    PageUp: -page,
    PageDown: page,
    Home: -last,
    End: last,
  };
  const step = steps[event.key];
  if (step === undefined) return;
  event.preventDefault();
  show(plot, Math.max(0, Math.min(last, (shown?.plot === plot ? shown.index : last) + step)));
}

function onFocus(event: FocusEvent): void {
  const plot = plotAt(event);
  if (plot?.matches(":focus-visible")) show(plot, columnsOf(plot).length - 1);
}

/** Pointing at a legend entry fades the other lines. */
function onLegend({ target, type }: PointerEvent): void {
  const entry = target instanceof Element ? target.closest(".chart-legend li") : null;
  const chosen = [...(entry?.parentElement?.children ?? [])].indexOf(entry as Element);
  for (const part of entry?.closest(".chart")?.querySelectorAll<SVGElement>("[data-line]") ?? []) {
    part.classList.toggle("chart-faded", type === "pointerover" && Number(part.dataset.line) !== chosen);
  }
}

/** Listens on the document, so charts that arrive later work too. */
export function enhanceCharts(): void {
  document.addEventListener("pointermove", onPointer);
  document.addEventListener("pointerdown", onPointer);
  document.addEventListener("pointercancel", hide);
  document.addEventListener("pointerover", onLegend);
  document.addEventListener("pointerout", onLegend);
  document.addEventListener("keydown", onKey);
  document.addEventListener("focusin", onFocus);
  document.addEventListener("focusout", (event) => plotAt(event) === shown?.plot && hide());
}
