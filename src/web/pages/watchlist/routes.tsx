import type { Static, TObject } from "typebox";
import * as Type from "typebox";
import { parseSubject, subjectText } from "../../../model/package/subject.ts";
import { parseTypedSubject } from "../../../model/search/typed-names.ts";
import { latestAlerts } from "../../../services/alerts/feed.ts";
import { answerProjects } from "../../../services/answers/saved-projects.ts";
import { agendaOf, loadWatchlist } from "../../../services/watchlist/overview.ts";
import { findSnooze } from "../../../services/watchlist/snoozes.ts";
import { unwatch, watchAndSync } from "../../../services/watchlist/watchlist.ts";
import { type Refused, refusalOf } from "../../components/field.tsx";
import { PostForm } from "../../components/post-form.tsx";
import { localPath, refusalToChange, requireAdmin } from "../../http/guards/access.ts";
import { maySeeProjects } from "../../http/guards/saved-projects.ts";
import { type Outcome, type Page, partsDeadline } from "../../http/page.tsx";
import { page, snoozed } from "../../http/request/fields.ts";
import type { Forms, Sent } from "../../http/request/forms.ts";
import type { Site } from "../../site.ts";
import { back, question } from "./question.tsx";
import { snoozeRoutes } from "./snooze-routes.tsx";
import { WatchlistPage } from "./watchlist.tsx";

const subjectFields = { subject: Type.String({ default: "" }), back };
const listFields = { page, pressing: page, snoozed };

const returnTo = (path: string | undefined): Outcome => ({
  redirect: localPath(path, "/watchlist"),
  status: 303,
});

const WATCHING = [
  {
    path: "/watchlist/add",
    verb: "Watch",
    change: watchAndSync,
    parse: parseTypedSubject,
    text: "It will be refreshed every day and shown on the home page and the watchlist. An unexpected release or a critical advisory will raise an alert.",
  },
  {
    path: "/watchlist/remove",
    verb: "Unwatch",
    change: unwatch,
    parse: parseSubject,
    text: "Its daily refresh will stop. Its history and snapshots stay.",
  },
];

export function watchlistRoutes(forms: Forms, site: Site): void {
  const [{ get, post, tokenFor }, { ctx }] = [forms, site];
  const { settings } = ctx;

  async function watchlistPage(
    visit: Sent,
    query: Static<TObject<typeof listFields>>,
    refused?: Refused,
  ): Promise<Page> {
    const watchlist = await loadWatchlist(ctx, partsDeadline());
    // A reader who has tried to change nothing is not told about settings.
    const problem = refusalToChange(settings, visit.request);
    const refusal = problem && (settings.adminToken ? problem.message : "Changes are switched off here.");
    const body = (
      <WatchlistPage
        watchlist={watchlist}
        token={refusal ? null : tokenFor(visit)}
        refusal={refusal}
        refused={refused}
        page={query.page}
        pressingPage={query.pressing}
        agenda={agendaOf(watchlist)}
        snoozed={await findSnooze(ctx, query.snoozed)}
        alerts={await latestAlerts(ctx, { withProjects: maySeeProjects(settings, visit.request) })}
        projects={maySeeProjects(settings, visit.request) ? (await answerProjects(ctx)).projects : []}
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

  get("/watchlist", listFields, (visit) => watchlistPage(visit, visit.query));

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
        return watchlistPage(sent, { page: 1, pressing: 1 }, refusalOf(error, form.subject));
      }
      return returnTo(form.back);
    });
  }
  snoozeRoutes(forms, site);
}
