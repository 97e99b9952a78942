// Whether a release came from someone who had never published the package before.
import type { Release } from "./package.ts";
import { isLower } from "./versions.ts";

const wentBefore = (a: Release, b: Release): boolean =>
  a.published && b.published ? a.published < b.published : isLower(a.version, b.version);

/**
 * `null` where the registry does not name the publisher, or names none for any earlier release. Neither a package's
 * first release nor trusted publishing counts as a first-time publisher.
 */
export function hasFirstTimePublisher(release: Release, all: readonly Release[]): boolean | null {
  if (release.trustedPublisher) return false;
  if (!release.publisher) return null;
  const earlier = all.filter((other) => wentBefore(other, release));
  if (earlier.length === 0) return false;
  const known = earlier.filter(({ publisher }) => publisher);
  return known.length === 0 ? null : known.every(({ publisher }) => publisher !== release.publisher);
}
