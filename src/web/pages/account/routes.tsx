import * as Type from "typebox";
import type { JudgedPackage } from "../../../model/attention/judge.ts";
import { arrange } from "../../../model/attention/order.ts";
import { parseAccountName, parseSpec } from "../../../model/package/names.ts";
import { plural } from "../../../model/text/format.ts";
import { links } from "../../../model/text/links.ts";
import { loadAccount } from "../../../services/account/account.ts";
import { noCountsCause } from "../../../services/downloads/logged.ts";
import { deadlineIn } from "../../../services/resources/deadline.ts";
import { findSnooze } from "../../../services/watchlist/snoozes.ts";
import { isWatched } from "../../../services/watchlist/watchlist.ts";
import { mayChange } from "../../http/guards/access.ts";
import type { GetRoute } from "../../http/page.tsx";
import { type Cell, csvFile } from "../../http/reply/csv.ts";
import { need } from "../../http/reply/problem.ts";
import type { Content } from "../../http/reply/respond.ts";
import { accountFields, page as pressing, snoozed } from "../../http/request/fields.ts";
import type { Site } from "../../site.ts";
import { loadingPage } from "../site/error.tsx";
import { AccountPage } from "./account.tsx";
import { ACCOUNT_VIEWS } from "./account-packages.tsx";

const FIRST_RESPONSE_MS = 1500;
// With this many to go, reloading every few seconds would only keep a reader without script from using the page.
const MANY_PENDING = 50;

const fields = {
  ...accountFields,
  pressing,
  snoozed,
  view: Type.Enum(ACCOUNT_VIEWS, { default: "cards" }),
  format: Type.Optional(Type.Enum(["csv"])),
};

const CSV_COLUMNS: Record<string, (each: JudgedPackage) => Cell> = {
  name: ({ name }) => name,
  version: ({ version }) => version,
  description: ({ description }) => description,
  published: ({ published }) => published,
  deprecated: ({ deprecated }) => deprecated,
  weekly_downloads: ({ downloads }) => downloads?.week,
  monthly_downloads: ({ downloads }) => downloads?.month,
  through: ({ downloads }) => downloads?.through,
  growth: ({ growth }) => growth && Number(growth.toFixed(4)),
  attention: ({ attention }) => attention?.score,
  reasons: ({ attention }) => attention?.reasons.map(({ text }) => text).join("; "),
  unchecked: ({ attention }) => (attention ? attention.unchecked.join(" ") : "all"),
  set_aside: ({ attention }) => attention?.setAside,
};

const packagesCsv = (account: string, packages: readonly JudgedPackage[]): Content =>
  csvFile(account, [
    Object.keys(CSV_COLUMNS),
    ...packages.map((each) => Object.values(CSV_COLUMNS).map((read) => read(each))),
  ]);

export function accountRoutes(get: GetRoute, { ctx, views, absolute }: Site): void {
  get("/@*", fields, async ({ rest, query, request }) => {
    if (/\/./.test(rest)) {
      const { name, wanted } = parseSpec(`@${rest}`);
      return { redirect: links.package(name, wanted), status: 301 };
    }
    const name = parseAccountName(rest.replace(/\/$/, ""));
    if (name !== rest) return { redirect: links.account(name), status: 301 };
    const subject = `@${name}`;
    const [lookup, watched] = await Promise.all([
      loadAccount(ctx, name, deadlineIn(FIRST_RESPONSE_MS)),
      isWatched(ctx, { type: "account", name }),
    ]);
    if (lookup.status === "pending" && !query.format) return loadingPage(subject);
    const { value: account, refreshFailure, fetchedAt } = need(lookup, name);
    if (query.format) return packagesCsv(name, arrange(account.packages, query));
    views.note(subject);

    const canonical = links.account(name);
    const page = absolute(canonical);
    const embeds = [
      { label: "downloads badge", image: absolute(links.badge("downloads", subject)), page },
      { label: "downloads chart", image: absolute(links.chart([], { account: name })), page },
    ];
    return {
      title: subject,
      description: `The ${plural(account.packages.length, "npm package")} of ${subject}: their downloads, and which need attention.`,
      canonical,
      feed: links.feed(subject),
      image: links.socialImage(subject),
      structuredData: {
        "@type": "ProfilePage",
        url: page,
        mainEntity: { "@type": account.type === "org" ? "Organization" : "Person", name },
      },
      loading: account.pending > 0 && "essential",
      reloadSeconds: account.pending > MANY_PENDING ? 15 : undefined,
      body: (
        <AccountPage
          {...{ account, query, watched, embeds, refreshFailure, fetchedAt }}
          mayChange={mayChange(ctx.settings, request)}
          snoozed={await findSnooze(ctx, query.snoozed)}
          noCounts={noCountsCause(ctx)}
          now={ctx.now()}
        />
      ),
    };
  });
}
