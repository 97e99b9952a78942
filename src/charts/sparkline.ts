// A card's small line. It is decoration: the figures beside it carry the meaning.
import { area, line } from "d3-shape";

const WIDTH = 96;
const HEIGHT = 28;
/** Keeps the stroke inside the box. */
const INSET = 2;

/** A swing of less than this share of the peak is drawn small, so that a steady series looks steady. */
const LEAST_SPAN = 0.4;

/** Shows a shape, not a size, with a gap for each `null`. */
export function renderSparkline(counts: readonly (number | null)[]): string {
  const known = counts.filter((count) => count !== null);
  const [low, peak] = [Math.min(...known), Math.max(...known)];
  const span = Math.max(peak - low, peak * LEAST_SPAN) || 1;
  const floor = Math.max((peak + low - span) / 2, 0);
  const step = (WIDTH - 2 * INSET) / (counts.length - 1);
  const x = (_: unknown, index: number): number => (counts.length > 1 ? INSET + index * step : WIDTH / 2);
  const y = (count: number | null): number =>
    HEIGHT - INSET - (((count ?? floor) - floor) / span) * (HEIGHT - 2 * INSET);
  const isCounted = (count: number | null): boolean => count !== null;
  const stroke = line(x, y).defined(isCounted).digits(1)(counts);
  const fill = area(x, HEIGHT - INSET, y)
    .defined(isCounted)
    .digits(0)(counts);
  const paths = stroke
    ? `<path d="${fill}" fill="currentColor" opacity=".1"/><path d="${stroke}" fill="none" stroke="currentColor" stroke-width="1.5" stroke-linecap="round" stroke-linejoin="round"/>`
    : "";
  return `<svg class="sparkline" width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}" aria-hidden="true">${paths}</svg>`;
}
