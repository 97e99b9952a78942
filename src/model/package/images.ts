// The files of a package that a browser can show as pictures.

const MAX_IMAGE_BYTES = 10_000_000;

const TYPES = new Map([
  ["png", "image/png"],
  ["apng", "image/apng"],
  ["jpg", "image/jpeg"],
  ["jpeg", "image/jpeg"],
  ["gif", "image/gif"],
  ["webp", "image/webp"],
  ["avif", "image/avif"],
  ["bmp", "image/bmp"],
  ["ico", "image/x-icon"],
  ["svg", "image/svg+xml"],
]);

/** The media type, by the extension alone, or `null` for any other file. */
export const imageTypeOf = (path: string): string | null =>
  TYPES.get(/\.(\w+)$/.exec(path)?.[1]?.toLowerCase() ?? "") ?? null;

export const isServedImage = (path: string, size: number): boolean =>
  size <= MAX_IMAGE_BYTES && imageTypeOf(path) !== null;
