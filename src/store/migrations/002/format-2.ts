import type { Migration } from "../migration.ts";
import { resources } from "./resources.ts";

const PARTS: Migration[] = [
  // In this order.
  resources,
];

export const format2: Migration = async (db, store) => {
  for (const part of PARTS) await part(db, store);
};
