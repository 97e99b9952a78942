import { formatBytes, formatCount, plural } from "../../model/text/format.ts";
import { licenseOf, type Tree } from "../../services/package/tree.ts";
import { type Branch, branchesOf } from "../../services/package/tree-branches.ts";
import { clipped, labelled, wrapped } from "../output/layout.ts";
import { accent, bad, dim, good, joined, type Line, stacked, type Text, warn } from "../output/text.ts";
import { advisoryText, bullet, tally } from "./figures.ts";

function branchText({ edge, node, isRepeat, advisories }: Branch): Text {
  const kind = edge && edge.kind !== "prod" && dim(edge.kind.replace("-", " "));
  if (!node)
    return joined([`${edge?.name} ${edge?.spec}`, kind, [warn("unresolved. "), dim(edge?.failure?.cause)]]);
  const alias = edge && edge.name !== node.name && dim(` as ${edge.name}`);
  const conflict = edge?.conflict && warn(`wants ${edge.spec}`);
  if (isRepeat) return joined([dim(`${node.name} ${node.version}`, alias), kind, conflict, dim("shared")]);
  return joined([
    [node.name, " ", accent(node.version), alias],
    ...tally(advisories),
    node.deprecated && bad("deprecated"),
    conflict,
    kind,
    node.origin === "bundled" && dim("bundled"),
    dim(licenseOf(node)),
    node.bytes !== null && dim(formatBytes(node.bytes)),
  ]);
}

function linesBelow({ children }: Branch, indent: string, depth: number): Text[] {
  if (depth === 0) return [];
  return children.flatMap((child, index) => {
    const isLast = index === children.length - 1;
    return [
      [dim(indent, isLast ? "└─ " : "├─ "), branchText(child)],
      ...linesBelow(child, indent + (isLast ? "   " : "│  "), depth - 1),
    ];
  });
}

function totalsOf({
  packages,
  bytes,
  unresolved,
  unsized,
  unaudited,
  licenses,
  advisories,
}: Tree): [string, Text][] {
  const atLeast = (unknown: number): string => (unknown + unresolved > 0 ? "at least " : "");
  const found = tally(advisories.map(({ advisory }) => advisory));
  const none =
    unaudited + unresolved === 0 ? good("None known") : unaudited < packages && "None in those checked";
  return [
    ["Packages", atLeast(0) + formatCount(packages)],
    ["Install size", unsized === packages ? dim("unknown") : atLeast(unsized) + formatBytes(bytes)],
    ["Licences", licenses.map((each) => `${each.license} (${formatCount(each.packages)})`).join(", ")],
    [
      "Advisories",
      joined([
        advisories.length > 0 ? joined(found) : none,
        unaudited > 0 && warn(`${plural(unaudited, "package")} unchecked`),
      ]),
    ],
    ["Unresolved", unresolved > 0 && warn(plural(unresolved, "dependency", "dependencies"))],
  ];
}

export function treeView(tree: Tree, depth: number, width: number): Line[] {
  const root = branchesOf(tree);
  const drawn = root.node ? [branchText(root), ...linesBelow(root, "", depth)] : [];
  return stacked(
    drawn.map((text) => clipped(text, width)),
    tree.advisories.flatMap(({ name, version, advisory, path }) =>
      bullet([advisoryText(advisory), ` in ${path.join(" → ") || `${name}@${version}`}`], width),
    ),
    tree.refused &&
      wrapped(warn("Its peer dependencies conflict, so npm installs it only with --force."), width),
    labelled(totalsOf(tree), width),
    wrapped(dim(`A fresh install by npm on Linux x64 and Node ${process.versions.node}.`), width),
  );
}
