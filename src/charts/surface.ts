// What a plot is drawn on: a page, where its width is not known, or an image of a fixed size.
import type { ColourAttributes } from "./palette.ts";

export interface Surface {
  ink: ColourAttributes;
  /** Size of text and marks, where 1 is a page's. */
  zoom: number;
  /** Paths are written in whole numbers on a grid of this size, stretched over the plot. */
  grid: { width: number; height: number };
  /** Grid units in a pixel of stroke. */
  strokeUnit: number;
  /** Labels are laid out once for each least width, in pixels; the class lets CSS show one set. */
  widths: { least: number; className?: string }[];
}

export const FONT_SIZE = 12;
