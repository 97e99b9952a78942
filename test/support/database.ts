// A throwaway store for one test, in whichever database this Vitest project runs on.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { inject, onTestFinished } from "vitest";
import { scratchFolder } from "./settings.ts";

declare module "vitest" {
  interface ProvidedContext {
    /** The run's cluster, in the `postgres` project alone. */
    postgres?: string;
  }
}

/** A folder that is deleted after the test. */
export function aFolder(): string {
  const folder = scratchFolder();
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const aStoreFile = (): string => join(aFolder(), "store.db");

/** A value for `PKGSTATS_DATABASE`. Call it before starting what uses it, since clean-up runs in reverse. */
export async function aDatabase(): Promise<string> {
  const cluster = inject("postgres");
  if (!cluster) return aStoreFile();
  const { createDatabase, dropDatabase } = await import("./postgres.ts");
  const url = await createDatabase(cluster);
  onTestFinished(() => dropDatabase(url));
  return url;
}
