// What each tab of a package's page loads.
import type { ComponentChildren } from "preact";
import Type, { type Static } from "typebox";
import { quote } from "../../model/input-error.ts";
import { anyPending, type Found, foundValue, type Lookup, mapLookup } from "../../model/lookup.ts";
import { links } from "../../model/text/links.ts";
import { loadDependents, loadRelated } from "../../services/discovery/neighbours.ts";
import { loadAdoption } from "../../services/downloads/adoption.ts";
import { compareDownloads, growthOver } from "../../services/downloads/comparison.ts";
import {
  type FileView,
  loadChangelog,
  loadFile,
  loadFiles,
  type Readme,
} from "../../services/package/contents.ts";
import { checkManifest } from "../../services/package/dependencies.ts";
import type { Overview } from "../../services/package/overview.ts";
import { loadReleases, type PackageVersion } from "../../services/package/record.ts";
import { hasTree, loadTree } from "../../services/package/tree.ts";
import type { Deadline } from "../../services/resources/deadline.ts";
import { cardsLoading } from "../components/cards.tsx";
import type { Embed } from "../components/embeds.tsx";
import type { PageHead } from "../components/head.tsx";
import { Absent } from "../components/text.tsx";
import { Problem } from "../http/reply/problem.ts";
import { optionalText, page, readingFields, toReading } from "../http/request/fields.ts";
import { DependenciesTab } from "../pages/package/dependencies.tsx";
import { DependentsTab } from "../pages/package/dependents.tsx";
import { DownloadsTab } from "../pages/package/downloads.tsx";
import { FilesTab } from "../pages/package/files.tsx";
import type { Here, Tab } from "../pages/package/frame.tsx";
import { DocumentTab } from "../pages/package/readme.tsx";
import { VersionsTab } from "../pages/package/versions.tsx";
import type { Site } from "../site.ts";
import { BADGE_KINDS } from "./badges.ts";

export const tabFields = {
  ...readingFields,
  page,
  major: optionalText("The one major to list.", 30),
  file: optionalText("A file or a folder in the tarball.", 2000),
  tree: Type.Optional(Type.Boolean()),
};

interface TabRequest {
  site: Site;
  version: PackageVersion;
  overview: Promise<Found<Overview>>;
  query: Static<Type.TObject<typeof tabFields>>;
  here: Here;
  deadline: Deadline;
}

interface LoadedTab {
  body: ComponentChildren;
  /** What the tab was built from. */
  lookups: (Lookup<unknown> | null)[];
  loading: PageHead["loading"];
}

const DEPENDENTS_ON_A_PAGE = 24;

const loaded = (body: ComponentChildren, ...lookups: (Lookup<unknown> | null)[]): LoadedTab => ({
  body,
  lookups,
  loading: anyPending(...lookups) && "essential",
});

function embedsOf({ absolute }: Site, name: string): Embed[] {
  const page = absolute(links.package(name));
  const badges = BADGE_KINDS.map((kind) => ({
    label: `${kind} badge`,
    image: absolute(links.badge(kind, name)),
    page,
  }));
  return [...badges, { label: "downloads chart", image: absolute(links.chart([name])), page }];
}

async function documentTab(
  { site, version, overview }: TabRequest,
  name: "README" | "changelog",
  document: Lookup<FileView | Readme | null>,
): Promise<LoadedTab> {
  const embeds = embedsOf(site, version.record.name);
  return loaded(
    <DocumentTab
      overview={await overview}
      document={document}
      name={name}
      embeds={embeds}
      now={site.ctx.now()}
    />,
    document,
  );
}

export const TAB_LOADERS: Record<Tab, (request: TabRequest) => Promise<LoadedTab>> = {
  readme: async (request) =>
    documentTab(
      request,
      "README",
      mapLookup((await request.overview).value.facts.contents, ({ readme }) => readme),
    ),

  async changelog(request) {
    const { site, version, deadline } = request;
    return documentTab(request, "changelog", await deadline.lookup(loadChangelog(site.ctx, version)));
  },

  async versions({ site, version: { record }, query, here }) {
    const releases = await loadReleases(site.ctx, record);
    const body =
      releases.status === "found" ? (
        <VersionsTab
          record={record}
          releases={releases.value}
          major={query.major}
          page={query.page}
          here={here}
        />
      ) : (
        <Absent lookup={releases} />
      );
    return loaded(body, releases);
  },

  async dependencies({ site: { ctx }, version, query, here, deadline }) {
    const wantsTree = query.tree || (await hasTree(ctx, version));
    const [checks, tree] = await Promise.all([
      checkManifest(ctx, version.manifest, deadline),
      wantsTree ? deadline.lookup(loadTree(ctx, version)) : null,
    ]);
    const gaps = checks.flatMap(({ status }): Lookup<never>[] =>
      status === "pending"
        ? [{ status }]
        : status === "unchecked"
          ? [{ status: "unavailable", cause: "" }]
          : [],
    );
    return loaded(<DependenciesTab checks={checks} tree={tree} here={here} />, tree, ...gaps);
  },

  async dependents({ site: { ctx }, version: { record }, query, here, deadline }) {
    const paging = { page: query.page, size: DEPENDENTS_ON_A_PAGE };
    const [dependents, related] = await Promise.all([
      loadDependents(ctx, record.name, paging, deadline),
      loadRelated(ctx, record, deadline),
    ]);
    const body = (
      <DependentsTab
        name={record.name}
        dependents={dependents}
        related={related}
        paging={paging}
        here={here}
        now={ctx.now()}
      />
    );
    return { body, lookups: [], loading: cardsLoading([...dependents.results, ...related]) };
  },

  async downloads({ site: { ctx }, version: { record }, overview, query, here, deadline }) {
    const { name } = record;
    const [comparison, adoption, releases] = await Promise.all([
      compareDownloads(ctx, [{ label: name, names: [name] }], toReading(query), deadline, overview),
      deadline.lookup(loadAdoption(ctx, name)),
      loadReleases(ctx, record),
    ]);
    const growth =
      comparison.range && query.range !== "all"
        ? await growthOver(ctx, name, comparison.range, deadline)
        : null;
    const body = (
      <DownloadsTab
        {...{ name, comparison, adoption, query, here }}
        growth={foundValue(growth)}
        releases={foundValue(releases) ?? []}
      />
    );
    return loaded(body, adoption, growth, comparison.registry, ...comparison.lines.map(({ data }) => data));
  },

  async files({ site: { ctx }, version, query, here, deadline }) {
    const path = query.file?.replace(/\/$/, "") ?? "";
    const list = await deadline.lookup(loadFiles(ctx, version));
    const listed = foundValue(list);
    const paths = listed?.status === "listed" ? listed.files.map(([each]) => each) : null;
    const isFile = paths?.includes(path);
    if (path && paths && !isFile && !paths.some((each) => each.startsWith(`${path}/`))) {
      throw new Problem(
        404,
        `${version.record.name} ${version.manifest.version} has no file or folder ${quote(path)}.`,
      );
    }
    const file = isFile ? await deadline.lookup(loadFile(ctx, version, path, "source")) : null;
    return loaded(<FilesTab list={list} path={path} file={file} page={query.page} here={here} />, list, file);
  },
};
