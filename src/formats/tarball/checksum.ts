// Whether a tarball is the one that its registry lists.
import { createHash } from "node:crypto";
import ssri from "ssri";
import type { Sink } from "./gunzip.ts";
import { TarballRefused } from "./limits.ts";

export interface Checksums {
  integrity: string | null;
  shasum: string | null;
}

/** Null when the registry gives no checksum, which npm accepts too. */
function expectedDigest({ integrity, shasum }: Checksums): ssri.IntegrityMap | null {
  if (!integrity && !shasum) return null;
  const fromShasum = shasum && /^[\da-f]{40}$/i.test(shasum) ? ssri.fromHex(shasum, "sha1") : null;
  const expected = (integrity ? ssri.parse(integrity) : null) ?? fromShasum;
  if (!expected) throw new TarballRefused("The registry's checksum for the tarball cannot be read.");
  return expected;
}

/** Its `end` throws `TarballRefused` on a mismatch. */
export function verifier(options: Checksums): Sink | null {
  const expected = expectedDigest(options);
  if (!expected) return null;
  const algorithm = expected.pickAlgorithm();
  const hash = createHash(algorithm);
  return {
    write: (chunk) => void hash.update(chunk),
    end(): void {
      if (expected.match(ssri.fromHex(hash.digest("hex"), algorithm))) return;
      throw new TarballRefused("The tarball failed its integrity check: it is not what the registry lists.");
    },
  };
}
