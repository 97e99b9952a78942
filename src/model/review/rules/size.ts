// An unpacked size that moved enough to ask why.
import { formatBytes, formatGrowth } from "../../text/format.ts";
import { aFinding } from "../finding.ts";
import type { Rule } from "../rule.ts";
import type { VersionChange } from "../version-change.ts";

const LEAST_BYTES = 10_000;
const LEAST_SHARE = 0.25;

export const isNotableSizeChange = (from: number, to: number): boolean =>
  from > 0 && Math.abs(to - from) >= Math.max(LEAST_BYTES, from * LEAST_SHARE);

export const sizeRule: Rule<VersionChange> = {
  level: "note",
  check({ files }) {
    if (files.status !== "found") return {};
    const { from, to } = files.value.bytes;
    if (!isNotableSizeChange(from, to)) return {};
    const text = `Unpacked, it went from ${formatBytes(from)} to ${formatBytes(to)} (${formatGrowth(to / from - 1)}).`;
    return { findings: [aFinding("size-changed", "note", text)] };
  },
};
