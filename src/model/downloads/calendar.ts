// Calendar months in day numbers, so that a long series needs no Date for each day.

export interface Month {
  year: number;
  /** 0 is January. */
  index: number;
  /** Day numbers of its first day, and of the next month's. */
  first: number;
  next: number;
}

const MEAN_MONTH_DAYS = 365.2425 / 12;
const MARCH_OF_YEAR_ZERO = -719_468;

/** An index past 11 runs on into later years. */
export function firstOfMonth(year: number, index: number): number {
  // In years that begin in March, a leap day comes last, and month lengths repeat every 153 days.
  const months = year * 12 + index - 2;
  const years = Math.floor(months / 12);
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return MARCH_OF_YEAR_ZERO + years * 365 + leapDays + Math.floor((153 * (months - years * 12) + 2) / 5);
}

export function monthOf(day: number): Month {
  let months = 1970 * 12 + Math.floor(day / MEAN_MONTH_DAYS);
  if (firstOfMonth(0, months) > day) months--;
  else if (firstOfMonth(0, months + 1) <= day) months++;
  const year = Math.floor(months / 12);
  return { year, index: months % 12, first: firstOfMonth(0, months), next: firstOfMonth(0, months + 1) };
}
