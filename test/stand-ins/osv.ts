// OSV: a batch query that gives ids, and a route for each record.
import semver from "semver";
import { errorReply, type RecordedRequest, type Reply } from "./reply.ts";
import { StandIn } from "./stand-in.ts";

interface Report {
  id: string;
  name: string;
  /** Exact versions, as a malware report lists them. */
  versions?: string[];
  introduced?: string;
  fixed?: string;
  aliases?: string[];
  severity?: "LOW" | "MODERATE" | "HIGH" | "CRITICAL";
  summary?: string;
}

const MODIFIED = "2026-01-01T00:00:00Z";

const covers = ({ versions, introduced = "0", fixed }: Report, version: string): boolean =>
  versions?.includes(version) ??
  ((introduced === "0" || semver.gte(version, introduced)) && (!fixed || semver.lt(version, fixed)));

function recordOf({
  id,
  name,
  versions,
  introduced = "0",
  fixed,
  aliases,
  severity,
  summary,
}: Report): object {
  const ranges = [{ type: "SEMVER", events: [{ introduced }, ...(fixed ? [{ fixed }] : [])] }];
  return {
    id,
    modified: MODIFIED,
    aliases,
    summary: summary ?? `Made-up report on ${name}`,
    affected: [{ package: { name, ecosystem: "npm" }, ...(versions ? { versions } : { ranges }) }],
    ...(severity && { database_specific: { severity } }),
  };
}

export class OsvStandIn extends StandIn {
  readonly reports: Report[] = [];
  /** The real service pages past 1,000 results for one query. */
  pageSize = 1000;
  /** It has no limit. */
  protected readonly realRate = { requests: 1_000_000, perMs: 1000 };

  protected answer({ path, body }: RecordedRequest): Reply {
    if (path !== "/v1/querybatch") {
      const report = this.reports.find(({ id }) => path === `/v1/vulns/${id}`);
      return report ? { json: recordOf(report) } : errorReply(404, "Bug not found.");
    }
    const queries: { package: { name: string }; version: string; page_token?: string }[] =
      JSON.parse(body).queries;
    if (queries.length > 1000) return errorReply(400, "Too many queries.");
    const results = queries.map(({ package: { name }, version, page_token: token }) => {
      const all = this.reports.filter((report) => report.name === name && covers(report, version));
      const end = Number(token ?? 0) + this.pageSize;
      const vulns = all.slice(Number(token ?? 0), end).map(({ id }) => ({ id, modified: MODIFIED }));
      return { ...(vulns.length > 0 && { vulns }), ...(end < all.length && { next_page_token: `${end}` }) };
    });
    return { json: { results } };
  }
}
