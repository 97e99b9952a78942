import * as Type from "typebox";
import { PENDING } from "../../../model/lookup.ts";
import { parseSpec } from "../../../model/package/names.ts";
import { browseUrl } from "../../../model/package/repository.ts";
import { links } from "../../../model/text/links.ts";
import { answerUsage } from "../../../services/answers/saved-projects.ts";
import {
  describeVersion,
  loadVersionToDescribe,
  type Overview,
  overviewPending,
} from "../../../services/package/overview.ts";
import { noteLookup } from "../../../services/resources/resource.ts";
import { isWatched } from "../../../services/watchlist/watchlist.ts";
import { maySeeProjects } from "../../http/guards/saved-projects.ts";
import { type GetRoute, partsDeadline, subjectDeadline } from "../../http/page.tsx";
import { need } from "../../http/reply/problem.ts";
import { isCrawler } from "../../http/request/crawler.ts";
import { parseFields } from "../../http/request/validation.ts";
import type { Site } from "../../site.ts";
import { UsedBy } from "../project/saved.tsx";
import { loadingPage } from "../site/error.tsx";
import { PackageFrame } from "./frame.tsx";
import type { Here } from "./tab.ts";
import { TABS } from "./tab-list.ts";
import { overviewTab } from "./tabs/overview.tsx";

function structuredData({ record, manifest }: Overview, url: string): object {
  return {
    "@type": "SoftwareSourceCode",
    name: record.name,
    url,
    version: manifest.version,
    description: manifest.description ?? undefined,
    datePublished: manifest.published ?? undefined,
    license: manifest.licenses[0],
    codeRepository: manifest.repository ? browseUrl(manifest.repository) : undefined,
    programmingLanguage: "JavaScript",
  };
}

export function packageRoutes(get: GetRoute, site: Site): void {
  const { ctx, views, absolute } = site;
  const fields = {
    tab: Type.Enum(
      TABS.map(({ name }) => name),
      { default: overviewTab.name },
    ),
  };
  get("/pkg::*", fields, async ({ rest, query: chosen, request }) => {
    const current = TABS.find(({ name }) => name === chosen.tab) ?? overviewTab;
    const query = parseFields(current.fields, request.query);
    const spec = parseSpec(rest);
    const { name } = spec;
    const lookup = await subjectDeadline().lookup(loadVersionToDescribe(ctx, spec));
    if (lookup.status === "pending") return loadingPage(name);
    const version = need(lookup, name);
    views.note(name);

    const deadline = partsDeadline();
    const crawler = isCrawler(request);
    const here: Here = (params) => links.package(name, spec.wanted, params);
    const isOverview = current === overviewTab;
    // A crawler's overview lacks the audit of its dependencies, so it must not be served to the next visitor.
    if (isOverview && crawler) noteLookup(PENDING);
    const treeDeadline = isOverview && !crawler ? deadline : undefined;
    const loading = describeVersion(ctx, version.value, deadline, undefined, treeDeadline).then((value) => ({
      ...version,
      value,
    }));
    const [overview, tab, watched] = await Promise.all([
      loading,
      current.load({ site, version: version.value, overview: loading, query, here, deadline, crawler }),
      isWatched(ctx, { type: "package", name }),
    ]);
    const { manifest, series } = overview.value;
    const showsUsage =
      (current === overviewTab || current.name === "dependents") && maySeeProjects(ctx.settings, request);
    const usage = showsUsage ? await answerUsage(ctx, { name, wanted: null }) : { projects: [] };
    const canonical = links.package(name);
    return {
      status: tab.status,
      title: [
        spec.wanted ? `${name} ${manifest.version}` : name,
        current !== overviewTab && (current.label ?? current.name),
      ]
        .filter(Boolean)
        .join(" · "),
      description: manifest.description ?? `Downloads, versions and dependencies of the npm package ${name}.`,
      canonical,
      cachePolicy: usage.projects.length > 0 ? "personal" : undefined,
      feed: links.feed(`pkg:${name}`),
      image: links.socialImage(`pkg:${name}`),
      structuredData: structuredData(overview.value, absolute(canonical)),
      loading:
        tab.loading ||
        (overviewPending(overview.value) && (series.status === "pending" ? "essential" : "detail")),
      body: (
        <PackageFrame overview={overview} tab={current} here={here} watched={watched} now={ctx.now()}>
          <UsedBy {...usage} version={manifest.version} />
          {tab.body}
        </PackageFrame>
      ),
    };
  });
}
