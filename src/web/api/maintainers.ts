import Type from "typebox";
import { parseProject } from "../../formats/project/project.ts";
import { parseDay } from "../../model/day.ts";
import { parseAccountName, parsePackageName } from "../../model/package/names.ts";
import { parseSubject } from "../../model/package/subject.ts";
import { answerAccount } from "../../services/answers/account.ts";
import { answerWatchlist } from "../../services/answers/watchlist.ts";
import { judgeProject, PROJECT_WAIT_MS } from "../../services/project/project.ts";
import { deadlineIn } from "../../services/resources/deadline.ts";
import { snooze, unwatch, watchAndSync } from "../../services/watchlist/watchlist.ts";
import { requireAdmin } from "../http/guards/access.ts";
import { need } from "../http/reply/problem.ts";
import { accountFields, size } from "../http/request/fields.ts";
import type { Site } from "../site.ts";
import type { ApiRoute } from "./route.ts";
import {
  Count,
  Day,
  DownloadFigures,
  dependencyCheckFields,
  Flag,
  Growth,
  Instant,
  JudgedPackage,
  orNull,
  PinnedAdvisories,
  Points,
  ReasonKind,
  Replacement,
  Text,
  Texts,
} from "./schemas.ts";

const group = "Maintainers";
const ACCOUNT_WAIT_MS = 2000;

const Account = Type.Object({
  name: Text,
  type: orNull(Type.Enum(["user", "org"])),
  complete: Type.Boolean({
    description: "False when the registry keeps no list, and the names were gathered by search.",
  }),
  total: Count,
  pending: Type.Integer({
    description: "Packages not yet fully loaded and judged. Ask again until it is 0.",
  }),
  downloads: DownloadFigures,
  uncounted: Type.Integer({ description: "Packages whose downloads are missing from the sum." }),
  growth: Growth,
  points: Points,
  packages: Type.Array(JudgedPackage),
  changes: orNull(
    Type.Object({
      week: Day,
      since: Day,
      changes: Type.Array(
        Type.Object({ type: Type.Enum(["new", "cleared", "milestone", "mover"]), name: Text, text: Text }),
      ),
    }),
    "Against the previous weekly snapshot.",
  ),
});

const Watchlist = Type.Object({
  watches: Type.Array(Type.Object({ subject: Text, addedAt: Instant, syncedAt: orNull(Instant) })),
  packages: Type.Array(JudgedPackage),
  snoozes: Type.Array(Type.Object({ name: Text, kind: Text, until: Day })),
});

const Project = Type.Object({
  name: orNull(Text),
  source: Type.Enum(["manifest", "lockfile"]),
  notes: Texts,
  dependencies: Type.Array(
    Type.Object({
      ...dependencyCheckFields,
      workspaces: Texts,
      replacement: Replacement,
      downloads: DownloadFigures,
    }),
  ),
  indirect: Type.Object({ total: Count, advisories: PinnedAdvisories }),
  unaudited: Type.Integer({ description: "Dependencies whose advisories could not be read." }),
});

export function maintainersApi(route: ApiRoute, { ctx, views }: Site): void {
  route({
    group,
    path: "/accounts/{account}",
    summary: "A user's or organisation's packages, each with its reasons for attention",
    query: { ...accountFields, size: size(50, 1000) },
    answer: Account,
    async handle({ rest, query }) {
      const { value, stale } = need(await answerAccount(ctx, parseAccountName(rest), query, ACCOUNT_WAIT_MS));
      views.note(`@${value.name}`);
      return { value, stale: stale || value.pending > 0 };
    },
  });

  route({
    group,
    method: "POST",
    path: "/project",
    summary: "Judge a project's dependencies",
    body: "A package.json or package-lock.json, of up to 20 MB. It is not kept.",
    answer: Project,
    async handle({ request }) {
      const project = parseProject((request.body as Buffer | undefined) ?? Buffer.alloc(0));
      return { value: await judgeProject(ctx, project, deadlineIn(PROJECT_WAIT_MS)), reuse: "personal" };
    },
  });

  route({
    group,
    path: "/watchlist",
    summary: "What is watched and snoozed",
    answer: Watchlist,
    handle: async () => ({ value: await answerWatchlist(ctx), reuse: "changing" }),
  });

  for (const method of ["PUT", "DELETE"] as const) {
    const adding = method === "PUT";
    route({
      group,
      method,
      path: "/watchlist/{subject}",
      summary: adding ? "Watch a package or an account" : "Stop watching it",
      answer: Type.Object({ watched: Flag }),
      async handle({ rest, request }) {
        requireAdmin(ctx.settings, request);
        await (adding ? watchAndSync : unwatch)(ctx, parseSubject(rest));
        return { value: { watched: adding }, reuse: "personal" };
      },
    });
  }

  route({
    group,
    method: "PUT",
    path: "/snoozes/{name}",
    summary: "Leave one kind of reason out of a package's score until a day",
    query: { kind: ReasonKind, until: Day },
    answer: Type.Object({ snoozed: Flag }),
    async handle({ rest, query, request }) {
      requireAdmin(ctx.settings, request);
      await snooze(ctx, parsePackageName(rest), query.kind, parseDay(query.until, "until"));
      return { value: { snoozed: true }, reuse: "personal" };
    },
  });

  route({
    group,
    method: "DELETE",
    path: "/snoozes/{name}",
    summary: "End a snooze",
    query: { kind: ReasonKind },
    answer: Type.Object({ snoozed: Flag }),
    async handle({ rest, query, request }) {
      requireAdmin(ctx.settings, request);
      await ctx.store.watchlist.unsnooze(parsePackageName(rest), query.kind);
      return { value: { snoozed: false }, reuse: "personal" };
    },
  });
}
