// Chart colours. Everything is drawn in `currentColor`, so a theme has only `color` to set.

/** Each is [light, dark]. src/web/styles/chart.css repeats the line colours for pages. */
export const PALETTE = {
  paper: ["#ffffff", "#0e1516"],
  text: ["#14211f", "#e6ebe7"],
  muted: ["#53605e", "#9aaaa7"],
  grid: ["#e0ddd3", "#263436"],
  c0: ["#07737c", "#5fd0c5"],
  c1: ["#d55e00", "#ff9248"],
  c2: ["#3558d6", "#8aa8ff"],
  c3: ["#c2479b", "#f08ccb"],
  c4: ["#b08500", "#ecd04a"],
  c5: ["#3d4450", "#d5dae3"],
  c6: ["#1f9bcf", "#b5e6ff"],
  c7: ["#8c3b24", "#d4786a"],
  c8: ["#8a5cf0", "#a07cf5"],
  c9: ["#5c8400", "#93b83a"],
} as const;

export type Colour = keyof typeof PALETTE;

/** The attributes that give an element a colour. */
export type ColourAttributes = (colour: Colour) => string;

export const lineColour = (index: number): Colour => `c${index % 10}` as Colour;

export const pageColours: ColourAttributes = (colour) => `class="chart-${colour}"`;

export const imageColours =
  (theme: "light" | "dark"): ColourAttributes =>
  (colour) =>
    `${pageColours(colour)} color="${PALETTE[colour][theme === "dark" ? 1 : 0]}"`;

/** Turns an image in light ink dark for readers who prefer it. */
export const DARK_STYLE = `<style>@media (prefers-color-scheme:dark){${Object.entries(PALETTE)
  .map(([colour, [, dark]]) => `.chart-${colour}{color:${dark}}`)
  .join("")}}</style>`;
