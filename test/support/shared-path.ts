import { fileURLToPath } from "node:url";

/** A path in the optional folder of reference data beside the checkout. */
export const sharedPath = (path: string): string =>
  fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));
