// How large a tarball may be, and how one is refused.

/** The tarball is past a limit, damaged, or not what the registry promised. The message is for the reader. */
export class TarballRefused extends Error {}

/** Unlike damage, this will be the same on every try. */
export class TarballPastLimit extends TarballRefused {}

export interface Limits {
  packedBytes: number;
  /** The whole archive once inflated, headers included. */
  unpackedBytes: number;
  /** Files past this count are left out of the list, but still offered to `keep`. */
  files: number;
  keptBytes: number;
}

export const LIMITS: Limits = {
  packedBytes: 200_000_000,
  unpackedBytes: 1_000_000_000,
  files: 50_000,
  keptBytes: 32_000_000,
};
