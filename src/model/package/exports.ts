// A version's API reference: its entry points and what each exports.

/** `inferred`: there are no declarations, and the names were read from the code. */
export type ExportsSource = "bundled" | "definitely-typed" | "inferred";
