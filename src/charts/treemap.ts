// Parts of a whole as rectangles. Positions are percentages, so labels keep their size at any width.
import { hierarchy, treemap } from "d3-hierarchy";

export interface Part {
  label: string;
  value: number;
}

export interface Tile<T extends Part> {
  part: T;
  x: number;
  y: number;
  width: number;
  height: number;
}

// Between the shape that it has on a phone and on a desk.
const ASPECT = 2;

/** `parts` come largest first, and the tiles in the same order. */
export function layOutTreemap<T extends Part>(parts: readonly T[]): Tile<T>[] {
  type Node = { part?: T; children?: Node[] };
  const root = hierarchy<Node>({ children: parts.map((part) => ({ part })) }).sum(
    ({ part }) => part?.value ?? 0,
  );
  const rounded = (percent: number): number => Math.round(percent * 100) / 100;
  return (treemap<Node>().size([100 * ASPECT, 100])(root).children ?? []).flatMap(
    ({ data: { part }, x0, x1, y0, y1 }) =>
      part
        ? [
            {
              part,
              x: rounded(x0 / ASPECT),
              y: rounded(y0),
              width: rounded((x1 - x0) / ASPECT),
              height: rounded(y1 - y0),
            },
          ]
        : [],
  );
}
