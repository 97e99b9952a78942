// What is kept about a saved project beside its graph: its last verdict, and when each problem first showed.
import { DAY_MS } from "../day.ts";
import { InputError, quote } from "../input-error.ts";
import { isMinor, type Problem, problemKey } from "./problem.ts";

export interface Verdict {
  tone: "good" | "warn" | "bad";
  text: string;
}

/** One registry package of a project. */
export interface Installed {
  name: string;
  version: string;
  path: string[];
  dev: boolean;
  /** False for an entry from another registry, whose name must not be looked up. */
  auditable: boolean;
}

export interface NewProblem extends Problem {
  /** When it first showed. */
  at: number;
}

export interface ProjectSummary {
  /** `null` before the first judgement. */
  verdict: Verdict | null;
  /** By `problemKey`. `null` for a problem of the first judgement, which is no news. */
  firstSeen: Record<string, number | null>;
  /** Standing problems that were new at the last judgement or in the week before it, worst first. */
  news: NewProblem[];
}

export const NO_SUMMARY: ProjectSummary = { verdict: null, firstSeen: {}, news: [] };

const NEW_FOR_MS = 7 * DAY_MS;
const MOST_NEWS = 100;

export const recentNews = ({ news }: Pick<ProjectSummary, "news">, now: number): NewProblem[] =>
  news.filter(({ at }) => now - at <= NEW_FOR_MS);

/** After an outage, a problem that was not seen may still stand, so it is remembered and does not come back as new. */
export function nextSummary(
  old: ProjectSummary,
  judged: { verdict: Verdict; problems: readonly Problem[]; hadOutage: boolean },
  now: number,
): ProjectSummary {
  const firstSeen = judged.hadOutage ? { ...old.firstSeen } : {};
  const news: NewProblem[] = [];
  for (const problem of judged.problems.filter((each) => !isMinor(each))) {
    const key = problemKey(problem);
    const at = key in old.firstSeen ? (old.firstSeen[key] ?? null) : old.verdict && now;
    firstSeen[key] = at;
    if (at !== null) news.push({ ...problem, at });
  }
  return { verdict: judged.verdict, firstSeen, news: recentNews({ news }, now).slice(0, MOST_NEWS) };
}

const PROJECT_NAME = /^@?\w[\w.-]*(?:\/\w[\w.-]*)*$/;

export function parseProjectName(text: string): string {
  if (text.length <= 100 && PROJECT_NAME.test(text)) return text;
  throw new InputError(
    `${quote(text)} cannot name a project. Use up to 100 letters, digits, dots, dashes and slashes, as in shop or acme/shop.`,
  );
}
