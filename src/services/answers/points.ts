import type { Static } from "typebox";
import * as Type from "typebox";
import type { Bucket } from "../../model/downloads/buckets.ts";
import { Count, Day, orNull } from "./schemas.ts";

export const Points = Type.Array(
  Type.Object({
    start: Day,
    end: Day,
    downloads: orNull(Count, "`null` when every day of it was a registry-wide outage."),
    partial: Type.Boolean({ description: "The range covers only a part of this week, month or year." }),
    missingDays: Count,
  }),
);

export type Point = Static<typeof Points>[number];

export const toPoints = (buckets: readonly Bucket[]): Point[] =>
  buckets.map(({ start, end, downloads, partial, missingDays }) => ({
    start,
    end,
    downloads,
    partial,
    missingDays,
  }));
