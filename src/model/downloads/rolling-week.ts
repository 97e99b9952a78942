// Daily counts without the dip of weekends, for a line that should show the trend.

type Counts = readonly (number | null)[];

const WEEK = 7;

/** A missing day is taken to be like the same weekday of a week beside it. Leaving it out would tilt its weeks. */
const filled = (days: Counts): Counts =>
  days.map((count, at) => count ?? days[at - WEEK] ?? days[at + WEEK] ?? null);

/** The mean of each run of seven days, or `null` for a run with no count of its own. Less than a week gives none. */
export function rollingWeek(days: Counts): Counts {
  const whole = filled(days);
  return days.slice(WEEK - 1).map((_, start) => {
    if (days.slice(start, start + WEEK).every((count) => count === null)) return null;
    const known = whole.slice(start, start + WEEK).filter((count) => count !== null);
    return known.reduce((sum, count) => sum + count) / known.length;
  });
}
