// How much the API reference and the comparison read and keep. docs/exports.md states each.

export const LIMITS = {
  entries: 1000,
  dependencies: 100,
  /** Of declarations, for one version with its dependencies. */
  sourceBytes: 30_000_000,
  /** Of one JavaScript file whose names are inferred. */
  codeBytes: 10_000_000,
  signatureLength: 4000,
  docLength: 20_000,
  /** Of all signatures and comments. Past it, exports are listed by name alone. */
  referenceLength: 6_000_000,
  witnesses: 3000,
  /** Of each level. */
  changes: 1000,
  /** Past it, the comparison gives what it has found. The thread is stopped a minute later. */
  comparisonMs: 120_000,
};
