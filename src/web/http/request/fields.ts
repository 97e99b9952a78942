// Query fields that pages and API routes share.

import type { Static, TInteger } from "typebox";
import * as Type from "typebox";
import { ACCOUNT_SORTS } from "../../../model/attention/order.ts";
import { REASON_KINDS } from "../../../model/attention/reasons.ts";
import { BUCKET_SIZES } from "../../../model/downloads/buckets.ts";
import { PRESETS, type Preset, parsePeriod } from "../../../model/downloads/period.ts";
import { SCALES } from "../../../model/downloads/scales.ts";
import { AGE_DAYS, type Age, SEARCH_SORTS } from "../../../model/search/options.ts";
import { MAX_QUERY_LENGTH } from "../../../model/search/query.ts";
import type { Reading } from "../../../services/downloads/comparison.ts";

export const optionalText = (description: string, maxLength = 1000): Type.TOptional<Type.TString> =>
  Type.Optional(Type.String({ description, maxLength }));

/** Values apart by commas. Given more than once, as by checkboxes, its values are joined. */
export const commaList = (description: string, maxLength: number): Type.TOptional<Type.TString> =>
  Type.Optional(Type.String({ description, maxLength, "x-repeatable": true }));

export const page = Type.Integer({ description: "From 1.", minimum: 1, maximum: 1_000_000, default: 1 });

export const size = (fallback: number, maximum: number): TInteger =>
  Type.Integer({ description: "Results on a page.", minimum: 1, maximum, default: fallback });

export const q = Type.String({
  description: "What would be typed in the search box.",
  maxLength: MAX_QUERY_LENGTH,
  default: "",
});

export const searchFields = {
  q,
  page,
  sort: Type.Enum(SEARCH_SORTS, { default: "relevance" }),
  keyword: optionalText("Only packages with this keyword.", 50),
  license: optionalText("Only packages under this licence, such as MIT.", 100),
  types: Type.Optional(Type.Boolean({ description: "Only packages known to have types." })),
  age: Type.Optional(
    Type.Enum(Object.keys(AGE_DAYS) as [Age], { description: "Only packages published within this time." }),
  ),
  order: optionalText("The `order` of an earlier page, to continue that very list.", 20),
};

export const snoozed = optionalText("The snooze to confirm, as `kind:name`.", 400);

export const snoozedItems = optionalText(
  "The ids of the items, separated by commas. By default, all that stand.",
  8000,
);

export const accountFields = {
  page,
  sort: Type.Enum(ACCOUNT_SORTS, { default: "attention" }),
  filter: optionalText("Only packages with this text in their name or description.", 200),
  reason: Type.Optional(Type.Enum(REASON_KINDS, { description: "Only packages with this reason." })),
};

export const packages = Type.String({
  description: "Up to 10 names, separated by commas. `a+b` is one summed line.",
  maxLength: 12_000,
  default: "",
});

export const periodFields = {
  from: optionalText("The first day, YYYY-MM-DD.", 40),
  to: optionalText("The last day. By default, the last one counted.", 40),
  range: Type.Optional(
    Type.Enum(Object.keys(PRESETS) as [Preset], {
      description: "The length, where `from` is not given. By default 1y.",
    }),
  ),
  by: Type.Optional(
    Type.Enum(BUCKET_SIZES, {
      description: "The size of a bucket. Weeks are counted back from the last day.",
    }),
  ),
};

export const readingFields = { ...periodFields, scale: Type.Optional(Type.Enum(SCALES)) };

export type ReadingQuery = Static<Type.TObject<typeof readingFields>>;

export const toReading = (query: ReadingQuery): Reading => ({
  period: parsePeriod(query),
  by: query.by,
  scale: query.scale ?? "linear",
  trim: query.range === "all" && !query.from,
});
