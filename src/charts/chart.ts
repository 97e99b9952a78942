import type { Day } from "../model/day.ts";
import type { Bucket, BucketSize } from "../model/downloads/buckets.ts";
import type { Scale } from "../model/downloads/scales.ts";

export interface Chart {
  title: string;
  /** Up to 10, normally of the same dates. A line may start later. */
  lines: { label: string; buckets: Bucket[]; spikes?: Day[] }[];
  by: BucketSize;
  scale: Scale;
  /** The whole registry's buckets for the same dates, for the `share` scale. */
  registry?: Bucket[];
  releases?: { day: Day; version: string }[];
  /** What is missing from it. An image prints them under the plot; a page has its own place for them. */
  notes?: string[];
  /** With `percent`, a bucket's `downloads` runs from 0 to 100. */
  unit?: "downloads" | "percent";
}
