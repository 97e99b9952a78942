// What the machine offers to tests, and how a test reports that something is absent.
import { existsSync } from "node:fs";
import { describe } from "vitest";
import { chromiumPath } from "./chromium.ts";
import { sharedPath } from "./shared-path.ts";

/** A suite that needs a program. Without it the suite is skipped, or fails when `FORBID_SKIPS` is set. */
export function describeNeeding(program: string, found: unknown, title: string, body: () => void): void {
  if (found) describe(title, body);
  else if (process.env.FORBID_SKIPS) throw new Error(`"${title}" needs ${program}, which is not installed.`);
  else describe.skip(`${title} (skipped: ${program} is not installed)`, body);
}

/** A suite that reads reference data from the `shared` folder beside the checkout. */
export function describeWithShared(title: string, body: () => void): void {
  if (existsSync(sharedPath(""))) describe(title, body);
  else describe(title, (it) => it.skip("skipped: the ../shared folder is absent"));
}

export const describeInChromium = (title: string, body: () => void): void =>
  describeNeeding("Chromium", chromiumPath, title, body);
