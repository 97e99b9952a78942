// Days on which counting failed. An outage may leave a trickle of counts rather than none.

// Holidays fall to about two fifths of the usual.
const OUTAGE_SHARE = 0.2;
const WEEKS_AROUND = [-4, -3, -2, -1, 1, 2, 3, 4];
const LEAST_WEEKS = 3;

/** Whether the day is far under the median of its weekday in the weeks around it. */
export function isFarUnderUsual(counts: ArrayLike<number | null>, index: number): boolean {
  const usual = WEEKS_AROUND.map((weeks) => counts[index + 7 * weeks] ?? 0)
    .filter((count) => count > 0)
    .sort((a, b) => a - b);
  const median = usual.length >= LEAST_WEEKS ? (usual[usual.length >> 1] ?? 0) : 0;
  return (counts[index] ?? median) < median * OUTAGE_SHARE;
}

/** Only for such counts are the whole registry's worth fetching, to tell an outage from a quiet day. */
export const mayHoldOutage = (counts: readonly (number | null)[]): boolean =>
  counts.some((count, index) => count === 0 || isFarUnderUsual(counts, index));
