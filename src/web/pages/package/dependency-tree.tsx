// The installed tree, as nested lists that open without script, and the totals that lead into it.
import type { ComponentChildren, VNode } from "preact";
import type { InstallEdge } from "../../../model/install/install.ts";
import { formatBytes, formatCount, plural } from "../../../model/text/format.ts";
import { links } from "../../../model/text/links.ts";
import { distinctVersions, licenseOf, type Tree, type TreeNode } from "../../../services/package/tree.ts";
import { type Branch, branchesOf } from "../../../services/package/tree-branches.ts";
import { AdvisoryList } from "../../components/dependency-checks.tsx";
import { Figure } from "../../components/figures.tsx";
import { AdvisoryLine, Notice, Tag, Unknown } from "../../components/text.tsx";

const PackageLink = ({ name, version }: { name: string; version: string }): VNode => (
  <a href={links.package(name, version)} rel="nofollow">
    {name} <span class="version">{version}</span>
  </a>
);

const KindTag = ({ edge }: { edge: InstallEdge | null }): VNode | null =>
  edge && edge.kind !== "prod" ? <Tag>{edge.kind.replace("-", " ")}</Tag> : null;

function Row({ branch }: { branch: Branch }): VNode {
  const { edge, node, index, isRepeat, advisories, totalBytes, children } = branch;
  if (!node)
    return (
      <p>
        {edge?.name} <span class="version">{edge?.spec}</span> <KindTag edge={edge} />{" "}
        <Tag tone="warn">unresolved</Tag> <small>{edge?.failure?.cause}</small>
      </p>
    );
  const marks = (
    <>
      {edge && edge.name !== node.name && <small>as {edge.name}</small>} <KindTag edge={edge} />{" "}
      {edge?.conflict && <Tag tone="warn">wants {edge.spec}</Tag>}
    </>
  );
  if (isRepeat)
    return (
      <p class="muted">
        {node.name} <span class="version">{node.version}</span> {marks} <a href={`#tree-${index}`}>shared</a>
      </p>
    );
  return (
    <>
      <p id={`tree-${index}`}>
        <PackageLink {...node} /> {marks} {node.origin === "bundled" && <Tag>bundled</Tag>}{" "}
        {node.deprecated && <Tag tone="bad">deprecated</Tag>}
        <small>
          {licenseOf(node)} · {node.bytes === null ? "size unknown" : formatBytes(node.bytes)}
          {children.length > 0 && totalBytes > (node.bytes ?? 0) && `, ${formatBytes(totalBytes)} in all`}
        </small>
      </p>
      {advisories.map((advisory) => (
        <p>
          <AdvisoryLine advisory={advisory} />
        </p>
      ))}
    </>
  );
}

const Branches = ({ branches }: { branches: readonly Branch[] }): VNode => (
  <ul>
    {branches.map((branch) => (
      <li>
        <Row branch={branch} />
        {branch.children.length > 0 && (
          <details id={`below-${branch.index}`} open={!branch.edge || branch.hasTroubleBelow}>
            <summary aria-label={`Dependencies of ${branch.node?.name}`} />
            <Branches branches={branch.children} />
          </details>
        )}
      </li>
    ))}
  </ul>
);

export const DependencyTree = ({ tree }: { tree: Tree }): VNode | null =>
  tree.nodes[0]?.edges.length ? (
    <>
      <section class="tree">
        <h2 id="installed">Everything that it installs</h2>
        <Branches branches={[branchesOf(tree)]} />
      </section>
      <h2>What it asks for</h2>
    </>
  ) : null;

const Listed = ({ title, children }: { title: string; children: ComponentChildren }): VNode => (
  <details>
    <summary>{title}</summary>
    <ul class="lines">{children}</ul>
  </details>
);

const NodeList = ({ title, nodes }: { title: string; nodes: readonly TreeNode[] }): VNode => (
  <Listed title={title}>
    {distinctVersions(nodes).map((node) => (
      <li>
        <PackageLink {...node} />
      </li>
    ))}
  </Listed>
);

function Gaps({ tree: { nodes, unresolved, unsized, unaudited } }: { tree: Tree }): VNode {
  return (
    <>
      {unresolved > 0 && (
        <Listed title={`${plural(unresolved, "dependency", "dependencies")} could not be resolved.`}>
          {nodes.flatMap((node) =>
            node.edges.map(
              ({ name, spec, failure }) =>
                failure && (
                  <li>
                    {name} <span class="version">{spec}</span>, for {node.name}.{" "}
                    <small>{failure.cause}</small>
                  </li>
                ),
            ),
          )}
        </Listed>
      )}
      {unsized > 0 && (
        <NodeList
          title={`The size of ${plural(unsized, "package")} is not known.`}
          nodes={nodes.filter(({ bytes }) => bytes === null)}
        />
      )}
      {unaudited > 0 && (
        <NodeList
          title={`Advisories could not be checked for ${plural(unaudited, "package")}.`}
          nodes={nodes.filter(({ audited }) => !audited)}
        />
      )}
    </>
  );
}

export function TreeTotals({ tree }: { tree: Tree }): VNode {
  const { nodes, packages, bytes, unresolved, unsized, unaudited, licenses, advisories, heaviest } = tree;
  const atLeast = (unknown: number, text: string): string =>
    unknown + unresolved > 0 ? `at least ${text}` : text;
  const count = atLeast(0, formatCount(packages));
  return (
    <>
      <dl class="figures">
        <Figure label="Install size">
          {unsized === packages ? <Unknown /> : atLeast(unsized, formatBytes(bytes))}
        </Figure>
        <Figure label="Packages">{nodes.length > 1 ? <a href="#installed">{count}</a> : count}</Figure>
        <Figure label="Advisories">
          {unaudited === packages ? (
            <Unknown>unchecked</Unknown>
          ) : (
            atLeast(unaudited, formatCount(advisories.length))
          )}
        </Figure>
      </dl>
      <p class="muted">
        A fresh install by npm on Linux x64 and Node {process.versions.node}, this package included.
        {nodes.length > packages &&
          ` It fills ${formatCount(nodes.length)} folders, as some versions are needed in several places.`}
      </p>
      {tree.refused && (
        <Notice tone="warn">
          <strong>Its peer dependencies conflict.</strong> npm installs it only with <code>--force</code>.
        </Notice>
      )}
      <Gaps tree={tree} />
      {advisories.length > 0 && <AdvisoryList advisories={advisories} />}
      <h3>Licences</h3>
      {licenses.map(({ license, packages: users }) => (
        <NodeList
          title={`${license} (${formatCount(users)})`}
          nodes={nodes.filter((node) => licenseOf(node) === license)}
        />
      ))}
      {heaviest.length > 1 && (
        <>
          <h3>Largest</h3>
          <ul class="lines">
            {heaviest.map((each) => (
              <li class="row spread">
                <PackageLink {...each} /> {formatBytes(each.bytes)}
              </li>
            ))}
          </ul>
        </>
      )}
    </>
  );
}
