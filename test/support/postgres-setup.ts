// One cluster for the whole `postgres` project.
import type { TestProject } from "vitest/node";
import { postgresPath, startPostgres } from "./postgres.ts";

export default async function setup(project: TestProject): Promise<(() => Promise<void>) | undefined> {
  if (!postgresPath) return undefined;
  const postgres = await startPostgres();
  project.provide("postgres", postgres.url);
  return postgres.close;
}
