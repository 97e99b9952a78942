import type { ComponentChildren } from "preact";
import type { Static, TObject } from "typebox";
import * as Type from "typebox";
import { REASON_KINDS, REASON_LABELS } from "../../../model/attention/reasons.ts";
import { addDays, dayOf, parseDay } from "../../../model/day.ts";
import { parsePackageName } from "../../../model/package/names.ts";
import { parseSubject, subjectText } from "../../../model/package/subject.ts";
import { parseTypedSubject } from "../../../model/search/typed-names.ts";
import { loadWatchlist, snooze, unwatch, watchAndSync } from "../../../services/watchlist/watchlist.ts";
import { FieldMessage, invalidIf, type Refused, refusalOf } from "../../components/field.tsx";
import { PostForm } from "../../components/post-form.tsx";
import { localPath, refusalToChange, requireAdmin } from "../../http/guards/access.ts";
import { type Outcome, type Page, partsDeadline } from "../../http/page.tsx";
import { optionalText, page } from "../../http/request/fields.ts";
import type { Forms, Sent } from "../../http/request/forms.ts";
import type { Site } from "../../site.ts";
import { WatchlistPage } from "./watchlist.tsx";

const SNOOZE_DAYS = 30;

const back = optionalText("The page to return to.", 4000);
const subjectFields = { subject: Type.String({ default: "" }), back };
const reasonFields = { name: Type.String({ maxLength: 300 }), kind: Type.Enum(REASON_KINDS), back };

const returnTo = (path: string | undefined): Outcome => ({
  redirect: localPath(path, "/watchlist"),
  status: 303,
});

const question = (title: string, text: string, form: ComponentChildren): Page => ({
  title,
  unlisted: true,
  cachePolicy: "personal",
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
    parse: parseTypedSubject,
    text: "It will be refreshed every day, and shown on the home page and the watchlist.",
  },
  {
    path: "/watchlist/remove",
    verb: "Unwatch",
    change: unwatch,
    parse: parseSubject,
    text: "Its daily refresh will stop. Its history and snapshots stay.",
  },
];

export function watchlistRoutes({ get, post, tokenFor }: Forms, { ctx }: Site): void {
  const { settings } = ctx;

  async function watchlistPage(visit: Sent, page: number, refused?: Refused): Promise<Page> {
    const watchlist = await loadWatchlist(ctx, partsDeadline());
    const refusal = refusalToChange(settings, visit.request)?.message;
    const body = (
      <WatchlistPage
        watchlist={watchlist}
        token={refusal ? null : tokenFor(visit)}
        refusal={refusal}
        refused={refused}
        page={page}
        now={ctx.now()}
      />
    );
    return {
      status: refused && 400,
      title: "Watchlist",
      unlisted: true,
      loading: !refused && watchlist.loading && "detail",
      cachePolicy: "personal",
      body,
    };
  }

  get("/watchlist", { page }, (visit) => watchlistPage(visit, visit.query.page));

  for (const { path, verb, change, parse, text } of WATCHING) {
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
    post(path, subjectFields, async (form, sent) => {
      requireAdmin(settings, sent.request);
      try {
        await change(ctx, parse(form.subject));
      } catch (error) {
        return watchlistPage(sent, 1, refusalOf(error, form.subject));
      }
      return returnTo(form.back);
    });
  }

  function snoozePage(visit: Sent, values: Static<TObject<typeof reasonFields>>, refused?: Refused): Page {
    const { name, kind } = values;
    const today = dayOf(ctx.now());
    return question(
      `Snooze “${REASON_LABELS[kind]}” for ${parsePackageName(name)}`,
      "This kind of reason will not count towards the package's attention until the day that you choose.",
      <PostForm action="/watchlist/snooze" token={tokenFor(visit)} values={values} button="Snooze" primary>
        <input
          type="date"
          name="until"
          aria-label="Until"
          value={refused?.typed ?? addDays(today, SNOOZE_DAYS)}
          {...invalidIf(refused?.message, "until")}
          min={addDays(today, 1)}
          required
        />
        <FieldMessage name="until" message={refused?.message} />
      </PostForm>,
    );
  }

  get("/watchlist/snooze", reasonFields, (visit) => {
    requireAdmin(settings, visit.request);
    return snoozePage(visit, visit.query);
  });

  post(
    "/watchlist/snooze",
    { ...reasonFields, until: Type.String({ default: "" }) },
    async ({ until, ...form }, sent) => {
      requireAdmin(settings, sent.request);
      try {
        await snooze(ctx, parsePackageName(form.name), form.kind, parseDay(until, "until"));
      } catch (error) {
        return { ...snoozePage(sent, form, refusalOf(error, until)), status: 400 };
      }
      return returnTo(form.back);
    },
  );

  post("/watchlist/unsnooze", reasonFields, async (form, { request }) => {
    requireAdmin(settings, request);
    await ctx.store.watchlist.unsnooze(parsePackageName(form.name), form.kind);
    return returnTo(form.back);
  });
}
