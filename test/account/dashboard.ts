// Made-up packages of one maintainer, and reading that maintainer's dashboard.
import { DAY_MS } from "../../src/model/day.ts";
import { CODE_EVIDENCE } from "../../src/services/account/evidence.ts";
import { writeStored } from "../../src/services/resources/stored.ts";
import { aPackage, type PackageBuilder } from "../builders/package.ts";
import type { Viewer } from "../support/viewer.ts";

/** One of @ovarnak's, with nothing wrong. Its monthly downloads give a reach of 4. */
export const aSoundPackage = (name: string): PackageBuilder =>
  aPackage(name)
    .manifest({ description: "A made-up package", license: "MIT" })
    .repo(`ovarnak/${name.replace(/\W/g, "")}`)
    .maintainer("ovarnak")
    .daily(333);

/** The API's answer once nothing is loading behind it. */
export async function settledAccount(viewer: Viewer, name = "ovarnak", query = "size=1000") {
  await viewer.api(`/accounts/${name}?size=1`);
  await viewer.settle();
  // A list that was refreshed just now may bring packages of its own to load.
  await viewer.api(`/accounts/${name}?size=2`);
  await viewer.settle();
  return viewer.api(`/accounts/${name}?${query}`);
}

export const namesOf = ({ packages }): string[] => packages.map(({ name }) => name);

export const attentionOf = ({ packages }, name: string) =>
  packages.find((each) => each.name === name).attention;

export const kindsOf = (account, name: string): string[] =>
  attentionOf(account, name).reasons.map(({ kind }) => kind);

/** Stands in for the analyses, which tests leave off: the latest version of each of these has nothing wrong. */
export async function withSoundCode(viewer: Viewer, versions: Record<string, string>): Promise<void> {
  const clean = { value: [], coverage: "complete" };
  const entries = Object.entries(versions).map(([name, version]) => [
    name,
    { version, packaging: clean, breaks: clean },
  ]);
  await writeStored(viewer.ctx, CODE_EVIDENCE, entries);
}

export const linesOf = ({ changes }): string[] =>
  changes.changes.map(({ type, name, text }) => `${type} ${name}: ${text}`);

export async function daysLater(viewer: Viewer, days: number) {
  viewer.clock.advance(days * DAY_MS);
  return settledAccount(viewer);
}
