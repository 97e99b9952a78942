// An advisory or a malware report anywhere in a fresh install of the latest version.
import { idsOf } from "../../package/advisory.ts";
import type { PackageName } from "../../package/names.ts";
import { links } from "../../text/links.ts";
import { listInWords } from "../../text/text.ts";
import { type Exposure, weakest } from "../evidence.ts";
import { defineRule, type Item } from "../rule.ts";
import { gradeOf, identityOf, sourceOf, weightOf, worstAndFurther } from "../severity.ts";

const THROUGH_A_DEPENDENCY = 0.75;

const isIndirect = ({ name, carriers }: Exposure): boolean =>
  carriers.length > 0 && carriers.every((carrier) => carrier.name !== name);

function placeOf(exposure: Exposure): string {
  const { name, version, carriers } = exposure;
  if (carriers.length === 0) return "the latest version";
  const through = listInWords(carriers.flatMap((carrier) => (carrier.name === name ? [] : [carrier.name])));
  if (isIndirect(exposure)) return `${name} ${version}, which it installs through ${through}`;
  return `its dependency ${name} ${version}${through && `, and the ${name} below ${through}`}`;
}

function remedyOf(own: PackageName, { advisory, name, carriers }: Exposure): Pick<Item, "action" | "task"> {
  const [first] = carriers;
  const url = advisory.url ?? links.package(own, null, { tab: "dependencies" });
  if (!first)
    return {
      action: { label: "No fix yet: release one", url },
      task: { id: `fix ${own}`, title: `Release a fix for ${own}` },
    };
  const stuck = carriers.filter(({ fixedIn }) => fixedIn === null).map((carrier) => carrier.name);
  if (stuck.length > 0)
    return {
      action: { label: `No fix yet in ${listInWords(stuck)}`, url },
      task: {
        id: `unfixed ${stuck.join(" ")}`,
        title: `Work around ${listInWords(stuck)}, with no fix yet`,
        shared: "affects",
      },
    };
  if (carriers.some(({ fixedIn }) => !fixedIn))
    return {
      action: { label: "Read the advisory", url },
      task: { id: `read ${name}`, title: `Read the advisory on ${name}`, shared: "affects" },
    };
  const names = carriers.map((carrier) => carrier.name);
  return {
    action: {
      label: `Bump ${listInWords(carriers.map((carrier) => `${carrier.name} to ${carrier.fixedIn}`))}`,
      url: links.diff(first.name, first.version, first.fixedIn),
    },
    task: {
      id: `bump ${names.join(" ")}`,
      title: `Bump ${listInWords(names)}`,
      to: carriers.length === 1 ? (first.fixedIn ?? undefined) : undefined,
      shared: "clears",
    },
  };
}

function toItem(own: PackageName, exposure: Exposure): Item {
  const { advisory, carriers } = exposure;
  return {
    ...identityOf(advisory),
    text: `${gradeOf(advisory)} affects ${placeOf(exposure)}: ${advisory.title}`,
    weight: weightOf(advisory) * (carriers.length > 0 ? THROUGH_A_DEPENDENCY : 1),
    severity: advisory.severity,
    source: sourceOf(advisory),
    indirect: isIndirect(exposure),
    ...remedyOf(own, exposure),
  };
}

/** Keeps the first of those that share an id or an alias. */
function distinct(exposures: readonly Exposure[]): Exposure[] {
  const seen = new Set<string>();
  return exposures.filter(({ advisory, name }) => {
    const ids = idsOf(advisory).map((id) => `${name} ${id}`);
    const isNew = !ids.some((id) => seen.has(id));
    for (const id of ids) seen.add(id);
    return isNew;
  });
}

export const advisory = defineRule({
  kind: "advisory",
  label: "Advisory",
  read({ card, registry: { advisories: direct, hasDependencies, version }, install }) {
    if (!direct) return undefined;
    const tree = install?.version === version ? install.advisories : undefined;
    const own = direct.value.filter(({ carriers }) => carriers.length === 0);
    // The tree's account of a direct dependency goes first, since it knows the fix.
    const all = distinct([...own, ...(tree?.value ?? []), ...direct.value]);
    return {
      value: all.map((exposure) => toItem(card.name, exposure)),
      coverage: weakest(direct.coverage, hasDependencies ? (tree?.coverage ?? "stale") : "complete"),
    };
  },
  weigh: worstAndFurther,
});
