import type { Static } from "typebox";
import * as Type from "typebox";
import type { PackageSpec } from "../../model/package/names.ts";
import { recentNews } from "../../model/project/saved.ts";
import type { ProjectListing } from "../../store/records/projects.ts";
import type { Context } from "../context.ts";
import { type Saved, savedProjects } from "../project/saved.ts";
import { versionFilter } from "../project/why.ts";
import { Path, ProjectAnswer, problemFields } from "./project.ts";
import { Flag, Instant, orNull, Text } from "./schemas.ts";

const listingFields = {
  name: Type.String({ description: "The name that it is saved under." }),
  savedAt: Instant,
  judgedAt: orNull(Instant, "Null until what was last saved has been judged."),
  verdict: orNull(Type.Object({ tone: Type.Enum(["good", "warn", "bad"]), text: Text })),
  newProblems: Type.Array(Type.Object({ ...problemFields, since: Instant }), {
    description: "Problems that first showed in the last seven days, and still stand.",
  }),
};

export const ProjectsAnswer = Type.Object({ projects: Type.Array(Type.Object(listingFields)) });
export type ProjectsAnswer = Static<typeof ProjectsAnswer>;

export const SavedProjectAnswer = Type.Object({ ...ProjectAnswer.properties, ...listingFields });
export type SavedProjectAnswer = Static<typeof SavedProjectAnswer>;

export const UsageAnswer = Type.Object({
  projects: Type.Array(
    Type.Object({
      name: Text,
      version: Type.String({ description: "The version that it installs." }),
      path: Path,
      dev: Flag,
      since: Instant,
    }),
  ),
});
export type UsageAnswer = Static<typeof UsageAnswer>;

const instant = (ms: number): string => new Date(ms).toISOString();

const toListing = (
  { name, savedAt, judgedAt, summary }: ProjectListing,
  now: number,
): ProjectsAnswer["projects"][number] => ({
  name,
  savedAt: instant(savedAt),
  judgedAt: judgedAt === null ? null : instant(judgedAt),
  // The last verdict was on another lock file.
  verdict: judgedAt === null ? null : summary.verdict,
  newProblems: recentNews(summary, now).map(({ at, ...problem }) => ({ ...problem, since: instant(at) })),
});

const TONE_ORDER = { bad: 0, warn: 1, good: 2 };

/** Those with new problems first, then the worst. */
export async function answerProjects(ctx: Context): Promise<ProjectsAnswer> {
  const projects = (await savedProjects(ctx).list()).map((listing) => toListing(listing, ctx.now()));
  const rank = ({ newProblems, verdict }: (typeof projects)[number]): number =>
    (newProblems.length > 0 ? 0 : 3) + TONE_ORDER[verdict?.tone ?? "warn"];
  return { projects: projects.sort((a, b) => rank(a) - rank(b)) };
}

export const toSavedProjectAnswer = (
  saved: Saved & { report: ProjectAnswer },
  now: number,
): SavedProjectAnswer => ({
  ...saved.report,
  ...toListing(saved, now),
});

/** From the store alone, by an index on the package's name. */
export async function answerUsage(ctx: Context, { name, wanted }: PackageSpec): Promise<UsageAnswer> {
  const isWanted = versionFilter(wanted);
  const uses = await savedProjects(ctx).usesOf(name);
  return {
    projects: uses
      .filter(({ version }) => isWanted(version))
      .map(({ project, version, path, dev, since }) => ({
        name: project,
        version,
        path,
        dev,
        since: instant(since),
      })),
  };
}
