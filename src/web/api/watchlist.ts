import * as Type from "typebox";
import { parseDay } from "../../model/day.ts";
import { parsePackageName } from "../../model/package/names.ts";
import { parseSubject } from "../../model/package/subject.ts";
import { Day, Flag, ReasonKind } from "../../services/answers/schemas.ts";
import { answerWatchlist, WatchlistAnswer } from "../../services/answers/watchlist.ts";
import { snooze, unwatch, watchAndSync } from "../../services/watchlist/watchlist.ts";
import { requireAdmin } from "../http/guards/access.ts";
import type { Site } from "../site.ts";
import type { ApiRoute } from "./route.ts";

const group = "Maintainers";

export function watchlistApi(route: ApiRoute, { ctx }: Site): void {
  route({
    group,
    path: "/watchlist",
    summary: "What is watched and snoozed",
    answer: WatchlistAnswer,
    handle: async () => ({ value: await answerWatchlist(ctx), cachePolicy: "volatile" }),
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
    summary: "Leave one kind of reason out of a package's score until a day",
    query: { kind: ReasonKind, until: Day },
    answer: Type.Object({ snoozed: Flag }),
    async handle({ rest, query, request }) {
      requireAdmin(ctx.settings, request);
      await snooze(ctx, parsePackageName(rest), query.kind, parseDay(query.until, "until"));
      return { value: { snoozed: true }, cachePolicy: "personal" };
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
      return { value: { snoozed: false }, cachePolicy: "personal" };
    },
  });
}
