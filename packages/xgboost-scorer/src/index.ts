export type { ModelOptions } from "./model/options.ts";
export type { FeatureIndex } from "./read/feature-index.ts";
export type { Bytes } from "./read/source.ts";
export type { Row } from "./score/rows.ts";
export { Scorer, Scorer as default } from "./scorer.ts";
