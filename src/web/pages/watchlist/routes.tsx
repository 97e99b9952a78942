import type { ComponentChildren } from "preact";
import * as Type from "typebox";
import { REASON_KINDS, REASON_LABELS } from "../../../model/attention/reasons.ts";
import { addDays, dayOf, parseDay } from "../../../model/day.ts";
import { parsePackageName } from "../../../model/package/names.ts";
import { parseSubject, subjectText } from "../../../model/package/subject.ts";
import { loadWatchlist, snooze, unwatch, watchAndSync } from "../../../services/watchlist/watchlist.ts";
import { PostForm } from "../../components/post-form.tsx";
import { localPath, refusalToChange, requireAdmin } from "../../http/guards/access.ts";
import { type Outcome, type Page, partsDeadline } from "../../http/page.tsx";
import { optionalText } from "../../http/request/fields.ts";
import type { Forms } from "../../http/request/forms.ts";
import type { Site } from "../../site.ts";
import { WatchlistPage } from "./watchlist.tsx";

const SNOOZE_DAYS = 30;

const back = optionalText("The page to return to.", 4000);
const subjectFields = { subject: Type.String({ maxLength: 300 }), back };
const reasonFields = { name: Type.String({ maxLength: 300 }), kind: Type.Enum(REASON_KINDS), back };

const returnTo = (path: string | undefined): Outcome => ({
  redirect: localPath(path, "/watchlist"),
  status: 303,
});

const question = (title: string, text: string, form: ComponentChildren): Page => ({
  title,
  unlisted: true,
  reuse: "personal",
  body: (
    <div class="narrow">
      <h1>{title}</h1>
      <p class="lead">{text}</p>
      {form}
    </div>
  ),
});

const WATCHING = [
  {
    path: "/watchlist/add",
    verb: "Watch",
    change: watchAndSync,
    text: "It will be refreshed every day, and shown on the home page and the watchlist.",
  },
  {
    path: "/watchlist/remove",
    verb: "Unwatch",
    change: unwatch,
    text: "Its daily refresh will stop. Its history and snapshots stay.",
  },
];

export function watchlistRoutes({ get, post, tokenFor }: Forms, { ctx }: Site): void {
  const { settings } = ctx;

  get("/watchlist", {}, async (visit) => {
    const watchlist = await loadWatchlist(ctx, partsDeadline());
    const refusal = refusalToChange(settings, visit.request)?.message;
    const body = (
      <WatchlistPage
        watchlist={watchlist}
        token={refusal ? null : tokenFor(visit)}
        refusal={refusal}
        now={ctx.now()}
      />
    );
    return {
      title: "Watchlist",
      unlisted: true,
      loading: watchlist.loading && "detail",
      reuse: "personal",
      body,
    };
  });

  for (const { path, verb, change, text } of WATCHING) {
    get(path, subjectFields, (visit) => {
      requireAdmin(settings, visit.request);
      const subject = subjectText(parseSubject(visit.query.subject));
      return question(
        `${verb} ${subject}?`,
        text,
        <PostForm
          action={path}
          token={tokenFor(visit)}
          values={{ subject, back: visit.query.back }}
          button={verb}
          primary
        />,
      );
    });
    post(path, subjectFields, async (form, { request }) => {
      requireAdmin(settings, request);
      await change(ctx, parseSubject(form.subject));
      return returnTo(form.back);
    });
  }

  get("/watchlist/snooze", reasonFields, (visit) => {
    requireAdmin(settings, visit.request);
    const { name, kind } = visit.query;
    const today = dayOf(ctx.now());
    return question(
      `Snooze “${REASON_LABELS[kind]}” for ${parsePackageName(name)}`,
      "This kind of reason will not count towards the package's attention until the day that you choose.",
      <PostForm
        action="/watchlist/snooze"
        token={tokenFor(visit)}
        values={visit.query}
        button="Snooze"
        primary
      >
        <input
          type="date"
          name="until"
          aria-label="Until"
          value={addDays(today, SNOOZE_DAYS)}
          min={addDays(today, 1)}
          required
        />
      </PostForm>,
    );
  });

  post(
    "/watchlist/snooze",
    { ...reasonFields, until: Type.String({ maxLength: 40 }) },
    async (form, { request }) => {
      requireAdmin(settings, request);
      await snooze(ctx, parsePackageName(form.name), form.kind, parseDay(form.until, "until"));
      return returnTo(form.back);
    },
  );

  post("/watchlist/unsnooze", reasonFields, async (form, { request }) => {
    requireAdmin(settings, request);
    await ctx.store.watchlist.unsnooze(parsePackageName(form.name), form.kind);
    return returnTo(form.back);
  });
}
