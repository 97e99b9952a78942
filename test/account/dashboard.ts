// Made-up packages of one maintainer, and reading that maintainer's dashboard.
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
