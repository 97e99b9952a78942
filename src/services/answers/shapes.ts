// Public shapes that several answers share. An answer is what the API returns and `--json` prints.
import type { Attention, JudgedPackage } from "../../model/attention/judge.ts";
import type { Reason } from "../../model/attention/reasons.ts";
import type { Bucket } from "../../model/downloads/buckets.ts";

export type Point = Omit<Bucket, "estimate">;

export const toPoints = (buckets: readonly Bucket[]): Point[] =>
  buckets.map(({ start, end, downloads, partial, missingDays }) => ({
    start,
    end,
    downloads,
    partial,
    missingDays,
  }));

type PublicReason = Pick<Reason, "kind" | "text" | "weight"> & { url: string };

export interface JudgedAnswer extends Omit<JudgedPackage, "attention"> {
  attention: (Omit<Attention, "reasons" | "snoozed"> & Record<"reasons" | "snoozed", PublicReason[]>) | null;
}

const toReason = ({ kind, text, weight, action }: Reason): PublicReason => ({
  kind,
  text,
  weight: Math.round(weight * 100) / 100,
  url: action.url,
});

export const toJudgedAnswer = ({ attention, ...card }: JudgedPackage): JudgedAnswer => ({
  ...card,
  attention: attention && {
    ...attention,
    reasons: attention.reasons.map(toReason),
    snoozed: attention.snoozed.map(toReason),
  },
});
