import * as Type from "typebox";
import { parseDay } from "../../model/day.ts";
import { parsePackageName, parseSpec } from "../../model/package/names.ts";
import { parseSubject } from "../../model/package/subject.ts";
import { Day, Flag, ReasonKind } from "../../services/answers/schemas.ts";
import { answerWatchlist, WatchlistAnswer } from "../../services/answers/watchlist.ts";
import { markAsOwn, snooze } from "../../services/watchlist/snoozes.ts";
import { unwatch, watchAndSync } from "../../services/watchlist/watchlist.ts";
import { requireAdmin } from "../http/guards/access.ts";
import { maySeeProjects } from "../http/guards/saved-projects.ts";
import { snoozedItems } from "../http/request/fields.ts";
import type { Site } from "../site.ts";
import type { ApiRoute } from "./route.ts";

const group = "Maintainers";

export function watchlistApi(route: ApiRoute, { ctx }: Site): void {
  route({
    group,
    path: "/watchlist",
    summary: "What is watched and snoozed, its tasks, and the latest alerts",
    answer: WatchlistAnswer,
    handle: async ({ request }) => ({
      value: await answerWatchlist(ctx, maySeeProjects(ctx.settings, request)),
      cachePolicy: "personal",
    }),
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
        return { value: { watched: adding }, cachePolicy: "personal" };
      },
    });
  }

  route({
    group,
    method: "PUT",
    path: "/snoozes/{name}",
    summary: "Leave the standing items of one kind out of a package's score until a day",
    query: { kind: ReasonKind, until: Day, items: snoozedItems },
    answer: Type.Object({ snoozed: Flag }),
    async handle({ rest, query, request }) {
      requireAdmin(ctx.settings, request);
      const until = parseDay(query.until, "until");
      await snooze(ctx, {
        name: parsePackageName(rest),
        kind: query.kind,
        until,
        ids: query.items?.split(","),
      });
      return { value: { snoozed: true }, cachePolicy: "personal" };
    },
  });

  route({
    group,
    method: "PUT",
    path: "/own-releases/{release}",
    summary: "Mark an unexpected release, as name@version, as the maintainer's own",
    answer: Type.Object({ own: Flag }),
    async handle({ rest, request }) {
      requireAdmin(ctx.settings, request);
      await markAsOwn(ctx, parseSpec(rest));
      return { value: { own: true }, cachePolicy: "personal" };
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
      await ctx.store.snoozes.remove(parsePackageName(rest), query.kind);
      return { value: { snoozed: false }, cachePolicy: "personal" };
    },
  });
}
