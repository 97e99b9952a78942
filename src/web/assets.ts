// The built script, stylesheet and icon, held in memory under names that change with their content.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";

const TYPES = {
  "site.js": "text/javascript; charset=utf-8",
  "site.css": "text/css; charset=utf-8",
  "icon.svg": "image/svg+xml",
};

export type AssetName = keyof typeof TYPES;

export type Assets = Record<AssetName, { path: string; type: string; body: Buffer }>;

export function createAssets(read: (name: AssetName) => Buffer): Assets {
  const entries = Object.entries(TYPES).map(([name, type]) => {
    const body = read(name as AssetName);
    const hash = createHash("sha256").update(body).digest("hex").slice(0, 10);
    return [name, { path: `/assets/${name.replace(".", `-${hash}.`)}`, type, body }];
  });
  return Object.fromEntries(entries);
}

/** From the `assets` folder that the build puts beside the program. */
export const readBuiltAssets = (): Assets =>
  createAssets((name) => readFileSync(join(import.meta.dirname, "assets", name)));
