// The alerts that have been raised, for pages, feeds and the API.
import type { AlertRow } from "../../store/records/alerts.ts";
import type { Context } from "../context.ts";

const MOST_LISTED = 50;
export const PROJECT_PREFIX = "project:";

export interface Alert extends AlertRow {
  /** Its package or project, in words. */
  title: string;
}

export const isOfProject = ({ subject }: Pick<AlertRow, "subject">): boolean =>
  subject.startsWith(PROJECT_PREFIX);

export const toAlert = (row: AlertRow): Alert => ({
  ...row,
  title: isOfProject(row) ? `Project ${row.subject.slice(PROJECT_PREFIX.length)}` : row.subject,
});

/** Newest first. Saved projects are private, so theirs are given only `withProjects`. */
export async function latestAlerts(
  ctx: Context,
  { subjects, withProjects = false }: { subjects?: readonly string[]; withProjects?: boolean },
): Promise<Alert[]> {
  const rows = await ctx.store.alerts.latest(
    { subjects, without: withProjects ? undefined : PROJECT_PREFIX },
    MOST_LISTED,
  );
  return rows.filter((row) => isOfProject(row) || !ctx.privacy.isWithheld(row.subject)).map(toAlert);
}
