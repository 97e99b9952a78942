// Every package of an account, as cards or as a table.
import type { VNode } from "preact";
import type { JudgedPackage } from "../../../model/attention/judge.ts";
import {
  ACCOUNT_SORTS,
  type AccountOrder,
  type AccountSort,
  arrange,
} from "../../../model/attention/order.ts";
import { REASON_LABELS } from "../../../model/attention/reasons.ts";
import { pageOf } from "../../../model/paging.ts";
import { asOfText } from "../../../model/search/summary.ts";
import { formatCount } from "../../../model/text/format.ts";
import { links } from "../../../model/text/links.ts";
import type { Account } from "../../../services/account/account.ts";
import { Verdict } from "../../components/attention.tsx";
import { Cards, Sparkline } from "../../components/cards.tsx";
import { Hidden, Pager, Select, Switch, Table } from "../../components/controls.tsx";
import { Age, Growth, Live, Unknown } from "../../components/text.tsx";

export const ACCOUNT_VIEWS = ["cards", "table"] as const;

export interface AccountQuery extends AccountOrder {
  sort: AccountSort;
  page: number;
  /** The page of the list that needs attention. */
  pressing: number;
  view: (typeof ACCOUNT_VIEWS)[number];
}

const unless = <T,>(value: T, usual: T): T | undefined => (value === usual ? undefined : value);

/** The page with all of its state, so that a visitor who is sent back finds it as it was. */
export const accountHref = (
  name: string,
  { sort, view, filter, reason, page, pressing }: AccountQuery,
): string =>
  links.account(name, {
    sort: unless(sort, "attention"),
    view: unless(view, "cards"),
    filter,
    reason,
    page: unless(page, 1),
    pressing: unless(pressing, 1),
  });

const PAGE_SIZE = 48;

const COLUMNS: [AccountSort, string][] = [
  ["name", "Package"],
  ["downloads", "30 days"],
  ["growth", "Growth"],
  ["published", "Published"],
  ["attention", "Attention"],
];

interface TableProps {
  packages: readonly JudgedPackage[];
  sort: AccountSort;
  href(change: Partial<AccountQuery>): string;
  now: number;
}

const PackageTable = ({ packages, sort, href, now }: TableProps): VNode => (
  <Table label="Packages">
    <thead>
      <tr>
        {COLUMNS.map(([column, title]) => (
          <th
            scope="col"
            class={column === "downloads" || column === "growth" ? "figure" : undefined}
            aria-sort={column === sort ? (sort === "name" ? "ascending" : "descending") : undefined}
          >
            <a href={href({ sort: column })} rel="nofollow">
              {title}
            </a>
          </th>
        ))}
      </tr>
    </thead>
    <tbody>
      {packages.map(({ name, version, downloads, growth, sparkline, published, attention }) => (
        <tr>
          <th scope="row">
            <a href={links.package(name)}>{name}</a> <span class="version">{version}</span>
          </th>
          <td class="figure">
            {typeof downloads?.month === "number" ? formatCount(downloads.month) : <Unknown />}{" "}
            {asOfText(downloads) ? <small>{asOfText(downloads)}</small> : <Sparkline counts={sparkline} />}
          </td>
          <td class="figure">
            <Growth ratio={growth} />
          </td>
          <td class="nowrap">{published && <Age of={published} now={now} />}</td>
          <td>
            <Verdict attention={attention} />
          </td>
        </tr>
      ))}
    </tbody>
  </Table>
);

export function AccountPackages({
  account,
  query,
  now,
}: {
  account: Account;
  query: AccountQuery;
  now: number;
}): VNode {
  const { sort, view, filter, reason } = query;
  const state = { sort, view, filter, reason };
  const href = (change: Partial<AccountQuery>): string =>
    `${links.account(account.name, { ...state, ...change })}#packages`;
  const arranged = arrange(account.packages, query);
  const paging = { page: query.page, size: PAGE_SIZE };
  const shown = pageOf(arranged, paging);
  return (
    <section id="packages">
      <div class="heading">
        <h2>
          {filter || reason
            ? `${formatCount(arranged.length)} of ${formatCount(account.packages.length)} packages`
            : "All packages"}
        </h2>
        <span class="row">
          <Switch
            label="View"
            choices={ACCOUNT_VIEWS}
            chosen={view}
            href={(chosen) => href({ view: chosen })}
          />
          <a
            class="button"
            rel="nofollow"
            href={links.account(account.name, { sort, filter, reason, format: "csv" })}
          >
            Export CSV
          </a>
        </span>
      </div>
      <form action={`${links.account(account.name)}#packages`} class="fields">
        <Hidden values={{ view }} />
        <label>
          Name or description
          <input name="filter" value={filter} maxLength={200} />
        </label>
        <Select label="Reason" name="reason" value={reason} options={{ "": "Any", ...REASON_LABELS }} />
        <Select
          label="Sort by"
          name="sort"
          value={sort}
          options={Object.fromEntries(ACCOUNT_SORTS.map((name) => [name, name]))}
        />
        <button type="submit">Apply</button>
      </form>
      <Live id="package-list">
        {arranged.length === 0 && <p class="empty">No package matches that filter.</p>}
        {shown.length > 0 &&
          (view === "table" ? (
            <PackageTable packages={shown} sort={sort} href={href} now={now} />
          ) : (
            <Cards cards={shown} now={now} extra={({ attention }) => <Verdict attention={attention} />} />
          ))}
        <Pager {...paging} total={arranged.length} href={(page) => href({ page })} />
      </Live>
    </section>
  );
}
