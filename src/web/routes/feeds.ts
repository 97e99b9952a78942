// Atom feeds of the lists, a package's releases, an account's releases and weekly changes, and alerts.
import { h } from "preact";
import { render } from "preact-render-to-string";
import { CHANGE_LABELS, foldChanges } from "../../model/attention/changes.ts";
import { addDays, dayOf } from "../../model/day.ts";
import { quote } from "../../model/input-error.ts";
import {
  type AccountName,
  type PackageName,
  parseAccountName,
  parsePackageName,
} from "../../model/package/names.ts";
import type { Summary } from "../../model/search/summary.ts";
import { formatDate, plural } from "../../model/text/format.ts";
import { links } from "../../model/text/links.ts";
import { loadAccount } from "../../services/account/account.ts";
import { weeklyChanges } from "../../services/account/changes.ts";
import { latestAlerts } from "../../services/alerts/feed.ts";
import { type Context, isPrivate } from "../../services/context.ts";
import { LISTS, type ListName, loadList } from "../../services/discovery/lists.ts";
import { loadPackage, loadReleases } from "../../services/package/record.ts";
import { maySeeProjects } from "../http/guards/saved-projects.ts";
import { type GetRoute, subjectDeadline } from "../http/page.tsx";
import { TYPES } from "../http/reply/headers.ts";
import { need, Problem } from "../http/reply/problem.ts";
import { LIST_TITLES } from "../pages/discovery/lists.tsx";
import type { Site } from "../site.ts";
import { alertEntry, withoutPrivateNames } from "./alert-entries.ts";

const ENTRIES = 50;
const WEEKS = 8;
// Atom needs a date. The time of the request would make a reader see a change at every visit.
const UNDATED = 0;

interface Entry {
  title: string;
  path: string;
  /** `null` when it has no date of its own. */
  date: string | null;
  lines: string[];
}

interface Channel {
  title: string;
  path: string;
  entries: Entry[];
  /** Dates it when no entry has a date: a catalogue gives none but its own. */
  knownAt?: number;
}

const newestFirst = (entries: Entry[]): Entry[] =>
  entries.sort((a, b) => (b.date ?? "").localeCompare(a.date ?? "")).slice(0, ENTRIES);

const releaseEntry = ({
  name,
  version,
  published,
  description,
}: Pick<Summary, "name" | "version" | "published" | "description">): Entry => ({
  title: `${name} ${version ?? ""}`.trim(),
  path: links.package(name, version),
  date: published,
  lines: description ? [description] : [],
});

/** A feed is read by outside services, so none names a private package. */
const publicOnly = <T extends { name: string }>(ctx: Context, items: readonly T[]): T[] =>
  items.filter(({ name }) => !isPrivate(ctx, name));

async function listChannel(ctx: Context, name: ListName): Promise<Channel> {
  const { results, basis, knownAt } = await loadList(ctx, name, ENTRIES, null);
  const entries = publicOnly(ctx, results).map((card) => ({
    ...releaseEntry(card),
    path: links.package(card.name),
    ...(basis === "created" && { date: card.created }),
  }));
  return { title: `${LIST_TITLES[name]} packages`, path: `/${name}`, entries, knownAt };
}

const alertEntries = async (ctx: Context, filter: Parameters<typeof latestAlerts>[1]): Promise<Entry[]> =>
  (await latestAlerts(ctx, filter)).map((alert) => alertEntry(ctx, alert));

async function packageChannel(ctx: Context, name: PackageName): Promise<Channel> {
  if (isPrivate(ctx, name)) throw new Problem(404, "Private packages have no feeds.");
  const record = need(await loadPackage(ctx, name)).value;
  const entries = need(await loadReleases(ctx, record)).value.map(({ version, published, deprecated }) =>
    releaseEntry({
      name,
      version,
      published,
      description: deprecated ? `Deprecated: ${deprecated}` : record.latest.description,
    }),
  );
  const alerts = await alertEntries(ctx, { subjects: [name] });
  return {
    title: `Releases of ${name}`,
    path: links.package(name),
    entries: newestFirst([...alerts, ...entries]),
  };
}

async function accountChannel(ctx: Context, name: AccountName): Promise<Channel> {
  if (isPrivate(ctx, `@${name}/`)) throw new Problem(404, "Private scopes have no feeds.");
  const { packages } = need(await loadAccount(ctx, name, subjectDeadline())).value;
  const weeks = (await weeklyChanges(ctx, name, WEEKS)).flatMap(({ week, changes: all }): Entry[] => {
    const lines = foldChanges(publicOnly(ctx, all)).map(
      ({ type, names, text }) =>
        `${CHANGE_LABELS[type]}: ${names.join(", ")}. ${withoutPrivateNames(ctx, text)}`,
    );
    const title = `${plural(lines.length, "change")} in the week of ${formatDate(week)}`;
    // The entry grows until its week ends, and a reader notices only if its date moves too.
    const [day] = [dayOf(ctx.now()), addDays(week, 6)].sort();
    return lines.length > 0
      ? [{ title, path: `${links.account(name)}#changes-${week}`, date: `${day}T00:00:00.000Z`, lines }]
      : [];
  });
  const alerts = await alertEntries(ctx, { subjects: publicOnly(ctx, packages).map((each) => each.name) });
  const releases = newestFirst(
    publicOnly(ctx, packages)
      .filter(({ published }) => published)
      .map(releaseEntry),
  );
  return {
    title: `Releases and changes of @${name}`,
    path: links.account(name),
    entries: newestFirst([...alerts, ...weeks, ...releases.slice(0, ENTRIES - WEEKS)]),
  };
}

async function channelOf(ctx: Context, subject: string, withProjects: boolean): Promise<Channel> {
  if (subject === "alerts")
    return { title: "Alerts", path: "/watchlist#alerts", entries: await alertEntries(ctx, { withProjects }) };
  if (subject.startsWith("pkg:")) return packageChannel(ctx, parsePackageName(subject.slice(4)));
  if (subject.startsWith("@")) return accountChannel(ctx, parseAccountName(subject));
  const list = LISTS.find((name) => name === subject);
  if (list) return listChannel(ctx, list);
  throw new Problem(
    404,
    `There is no feed ${quote(subject)}. Try popular, trending, newest, alerts, pkg:name or @account, followed by .xml.`,
  );
}

export function feedRoutes(get: GetRoute, { ctx, absolute }: Site): void {
  get("/feed/*", {}, async ({ rest, request }) => {
    const subject = rest.replace(/\.xml$/, "");
    const { title, path, entries, knownAt } = await channelOf(
      ctx,
      subject,
      maySeeProjects(ctx.settings, request),
    );
    const { Feed } = await import("feed");
    const updated = new Date(
      entries
        .map(({ date }) => date ?? "")
        .sort()
        .at(-1) ||
        knownAt ||
        UNDATED,
    );
    const link = absolute(path);
    const feed = new Feed({
      id: link,
      link,
      title,
      updated,
      generator: "Pkg Stats",
      author: { name: "Pkg Stats" },
      feedLinks: { atom: absolute(links.feed(subject)) },
    });
    for (const entry of entries) {
      // Readers take both the title and the summary as HTML.
      const description = entry.lines
        .map((line) => render(h("p", null, line)))
        .join("")
        .replaceAll("]]>", "]]&gt;");
      const url = absolute(entry.path);
      feed.addItem({
        id: url,
        link: url,
        title: entry.title.replace(/[<>&]/g, ""),
        date: entry.date ? new Date(entry.date) : updated,
        description,
      });
    }
    return {
      type: TYPES.atom,
      body: feed.atom1(),
      cachePolicy: subject === "alerts" ? "personal" : subject === "random" ? "volatile" : undefined,
      maxAgeSeconds: 900,
    };
  });
}
