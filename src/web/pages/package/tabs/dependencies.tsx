import type { VNode } from "preact";
import * as Type from "typebox";
import type { Lookup } from "../../../../model/lookup.ts";
import { DEPENDENCY_KINDS, type DependencyKind } from "../../../../model/package/dependency.ts";
import type { DependencyCheck } from "../../../../model/project/dependency-check.ts";
import { formatBytes, formatCount, plural } from "../../../../model/text/format.ts";
import { links } from "../../../../model/text/links.ts";
import { checkManifest } from "../../../../services/package/dependencies.ts";
import type { Tree } from "../../../../services/package/tree.ts";
import { hasTree, loadTree } from "../../../../services/package/tree.ts";
import { Columns, Table } from "../../../components/controls.tsx";
import { AdvisoryList, DependencyFindings, DependencyName } from "../../../components/dependency-checks.tsx";
import { Figure } from "../../../components/figures.tsx";
import { Absent, Live, Loading, Unknown } from "../../../components/text.tsx";
import { defineTab, type Here, loaded } from "../tab.ts";

const TITLES: Record<DependencyKind, string> = {
  prod: "Dependencies",
  optional: "Optional dependencies",
  peer: "Peer dependencies",
  dev: "Development dependencies",
};

function TreeReport({ tree }: { tree: Tree }): VNode {
  const { packages, bytes, unresolved, unsized, unaudited, licenses, advisories, heaviest } = tree;
  const atLeast = (unknown: number, text: string): string =>
    unknown + unresolved > 0 ? `at least ${text}` : text;
  const gaps = [
    unresolved > 0 && `${plural(unresolved, "dependency", "dependencies")} could not be resolved.`,
    unsized > 0 && `The size of ${plural(unsized, "package")} is not known.`,
    unaudited > 0 && `Advisories could not be checked for ${plural(unaudited, "package")}.`,
  ];
  return (
    <>
      <dl class="figures">
        <Figure label="Install size">
          {unsized === packages ? <Unknown /> : atLeast(unsized, formatBytes(bytes))}
        </Figure>
        <Figure label="Packages">{atLeast(0, formatCount(packages))}</Figure>
        <Figure label="Advisories">
          {unaudited === packages ? (
            <Unknown>unchecked</Unknown>
          ) : (
            atLeast(unaudited, formatCount(advisories.length))
          )}
        </Figure>
      </dl>
      <p class="muted">
        A fresh install on Linux x64, this package included. {gaps.filter(Boolean).join(" ")}
      </p>
      {advisories.length > 0 && <AdvisoryList advisories={advisories} />}
      <h3>Licences</h3>
      <p>{licenses.map((each) => `${each.license} (${formatCount(each.packages)})`).join(", ")}</p>
      {heaviest.length > 1 && (
        <>
          <h3>Largest</h3>
          <ul class="lines">
            {heaviest.map((each) => (
              <li class="row spread">
                <a href={links.package(each.name, each.version)} rel="nofollow">
                  {each.name}
                </a>{" "}
                {formatBytes(each.bytes)}
              </li>
            ))}
          </ul>
        </>
      )}
    </>
  );
}

function WholeTree({ tree, here }: { tree: Lookup<Tree> | null; here: Here }): VNode {
  if (tree?.status === "found") return <TreeReport tree={tree.value} />;
  if (tree)
    return tree.status === "pending" ? (
      <Loading>Resolving every dependency…</Loading>
    ) : (
      <Absent lookup={tree} />
    );
  return (
    <>
      <p class="muted">
        Install size, package count, licences and advisories of everything that it brings along.
      </p>
      <a class="button primary" rel="nofollow" href={here({ tab: "dependencies", tree: "on" })}>
        Resolve the whole tree
      </a>
    </>
  );
}

interface Props {
  checks: readonly (DependencyCheck & { kind: DependencyKind })[];
  /** `null` until someone asks for it. */
  tree: Lookup<Tree> | null;
  here: Here;
}

function DependenciesTab({ checks, tree, here }: Props): VNode {
  const groups = DEPENDENCY_KINDS.map((kind) => ({
    kind,
    rows: checks.filter((check) => check.kind === kind),
  })).filter(({ rows }) => rows.length > 0);
  return (
    <div class="columns">
      <section class="side panel">
        <h2>The whole tree</h2>
        <Live id="tree">
          <WholeTree tree={tree} here={here} />
        </Live>
      </section>
      <Live id="dependencies">
        {groups.every(({ kind }) => kind === "dev") && <p class="empty">It installs no dependencies.</p>}
        {groups.length > 0 && (
          <Table label="Dependencies">
            <Columns names={["Package", "Range", "Installs", "Latest", "Findings"]} />
            {groups.map(({ kind, rows }) => (
              <tbody>
                <tr class="group">
                  <th scope="rowgroup" colSpan={5}>
                    {TITLES[kind]} <small>{rows.length}</small>
                  </th>
                </tr>
                {rows.map((check) => (
                  <tr>
                    <DependencyName check={check} />
                    <td class="version range">{check.spec}</td>
                    <td class="version">{check.version}</td>
                    <td class="version">{check.latest}</td>
                    <td class="findings">
                      <DependencyFindings check={check} />
                    </td>
                  </tr>
                ))}
              </tbody>
            ))}
          </Table>
        )}
        {checks.some(({ status, advisories }) => status === "checked" && !advisories) && (
          <p class="muted">Advisories could not be checked for some of these.</p>
        )}
      </Live>
    </div>
  );
}

export const dependenciesTab = defineTab({
  name: "dependencies",
  fields: { tree: Type.Optional(Type.Boolean()) },
  count: ({ manifest: { dependencies } }) => dependencies.prod.length + dependencies.optional.length,
  async load({ site: { ctx }, version, query, here, deadline }) {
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
});
