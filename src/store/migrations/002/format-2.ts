import type { Migration } from "../migration.ts";
import { attention } from "./attention.ts";
import { discovery } from "./discovery.ts";
import { projects } from "./projects.ts";
import { resources } from "./resources.ts";
import { sessions } from "./sessions.ts";

const PARTS: Migration[] = [
  // In this order.
  resources,
  attention,
  discovery,
  sessions,
  projects,
];

export const format2: Migration = async (db, store) => {
  for (const part of PARTS) await part(db, store);
};
