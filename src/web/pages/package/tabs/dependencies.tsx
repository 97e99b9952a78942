import type { VNode } from "preact";
import * as Type from "typebox";
import { foundValue, type Lookup } from "../../../../model/lookup.ts";
import { DEPENDENCY_KINDS, type DependencyKind } from "../../../../model/package/dependency.ts";
import type { DependencyCheck } from "../../../../model/project/dependency-check.ts";
import { plural } from "../../../../model/text/format.ts";
import { checkManifest } from "../../../../services/package/dependencies.ts";
import { storedInstall } from "../../../../services/package/install.ts";
import { loadTree, storedTree, type Tree } from "../../../../services/package/tree.ts";
import { Columns, Table } from "../../../components/controls.tsx";
import { DependencyFindings, DependencyName } from "../../../components/dependency-checks.tsx";
import { Absent, Answer, Live, Loading, Tag } from "../../../components/text.tsx";
import { DependencyTree, TreeTotals } from "../dependency-tree.tsx";
import { defineTab, type Here, loaded } from "../tab.ts";

const TITLES: Record<DependencyKind, string> = {
  prod: "Dependencies",
  optional: "Optional dependencies",
  peer: "Peer dependencies",
  dev: "Development dependencies",
};

function WholeTree({ tree, here }: { tree: Lookup<Tree> | null; here: Here }): VNode {
  if (tree?.status === "found") return <TreeTotals tree={tree.value} />;
  if (tree)
    return tree.status === "pending" ? (
      <Loading>Resolving every dependency…</Loading>
    ) : (
      <Absent lookup={tree} />
    );
  return (
    <>
      <p class="muted">Everything that it brings along, with versions, sizes, licences and advisories.</p>
      <a class="button primary" rel="nofollow" href={here({ tab: "dependencies", tree: "on" })}>
        Resolve the whole tree
      </a>
    </>
  );
}

interface Props {
  checks: readonly (DependencyCheck & { kind: DependencyKind; bundled: boolean })[];
  /** `null` until someone asks for it. */
  tree: Lookup<Tree> | null;
  here: Here;
}

function summaryOf(checks: Props["checks"], tree: Tree | null): string {
  const asked = checks.filter(({ kind }) => kind !== "dev");
  if (asked.length === 0) return "It installs no dependencies.";
  const peers = asked.filter(({ kind }) => kind === "peer").length;
  const own = [
    asked.length > peers && plural(asked.length - peers, "dependency", "dependencies"),
    peers > 0 && plural(peers, "peer"),
  ];
  const whole =
    tree &&
    `, and comes to ${tree.unresolved > 0 ? "at least " : ""}${plural(tree.packages, "package")} once installed`;
  return `It asks for ${own.filter(Boolean).join(" and ")}${whole ?? ""}.`;
}

function DependenciesTab({ checks, tree, here }: Props): VNode {
  const groups = DEPENDENCY_KINDS.map((kind) => ({
    kind,
    rows: checks.filter((check) => check.kind === kind),
  })).filter(({ rows }) => rows.length > 0);
  return (
    <div class="columns">
      <Live id="dependencies">
        <Answer>{summaryOf(checks, foundValue(tree))}</Answer>
        {tree?.status === "found" && <DependencyTree tree={tree.value} />}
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
                    <td class="version">
                      {check.version} {check.bundled && <Tag>bundled</Tag>}
                    </td>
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
      <section class="side panel">
        <h2>The whole tree</h2>
        <Live id="tree">
          <WholeTree tree={tree} here={here} />
        </Live>
      </section>
    </div>
  );
}

export const dependenciesTab = defineTab({
  name: "dependencies",
  fields: { tree: Type.Optional(Type.Boolean()) },
  count: ({ manifest: { dependencies } }) => dependencies.prod.length + dependencies.optional.length,
  async load({ site: { ctx }, version, query, here, deadline }) {
    // Once the overview has resolved it, the rest costs nothing unless tarballs must be measured.
    const isSized = foundValue(await storedInstall(ctx, version))?.nodes.every(({ bytes }) => bytes !== null);
    const wantsTree = query.tree || isSized || (await storedTree(ctx, version));
    const [checks, tree] = await Promise.all([
      checkManifest(ctx, version, deadline),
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
