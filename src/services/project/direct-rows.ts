// A project's direct dependencies as rows: what each comes to, how far behind it is, and what could replace it.

import { foundValue, type Lookup, PENDING } from "../../model/lookup.ts";
import { severityRank } from "../../model/package/advisory.ts";
import { lagBehind, upgradeTarget } from "../../model/package/versions.ts";
import type { DependencyCheck } from "../../model/project/dependency-check.ts";
import { type DirectDependency, directDependencies } from "../../model/project/direct.ts";
import { byId } from "../../model/project/graph.ts";
import type { Card } from "../../model/search/summary.ts";
import { compareText } from "../../model/text/order.ts";
import type { Context } from "../context.ts";
import { toCards } from "../downloads/cards.ts";
import { storedPackage } from "../package/record.ts";
import { type Replacement, replacementFor } from "../package/replacements.ts";
import type { Deadline } from "../resources/deadline.ts";
import { unresolvedKey } from "./fresh-install.ts";
import type { Facts } from "./inspection.ts";
import { type Evidence, ownFacts } from "./problems.ts";

export interface JudgedDependency extends DependencyCheck, Pick<DirectDependency, "kind" | "workspaces"> {
  replacement: Replacement | null;
  downloads: Card["downloads"];
}

const STATUS: Record<Lookup<Facts>["status"], DependencyCheck["status"]> = {
  found: "checked",
  missing: "missing",
  pending: "pending",
  unavailable: "unchecked",
  off: "unchecked",
};

function urgencyOf({ advisories, deprecated, status, lag, replacement }: JudgedDependency): number {
  const worst = advisories?.[0] ? 100 * (1 + severityRank(advisories[0].severity)) : 0;
  const behind = { major: 10, minor: 2, patch: 1, none: 0 }[lag ?? "none"];
  return worst + (deprecated ? 30 : 0) + (status === "missing" ? 20 : 0) + behind + (replacement ? 5 : 0);
}

/** Most pressing first. `countsBy` is how long to wait for downloads, which only add colour. */
export async function directRows(
  ctx: Context,
  evidence: Evidence,
  countsBy: Deadline,
): Promise<JudgedDependency[]> {
  const { project, unresolved, namesakes } = evidence.inspection;
  const packages = byId(project);

  async function rowOf({ id, installed, ...dependency }: DirectDependency): Promise<JudgedDependency> {
    const name = dependency.package;
    const found = packages.get(id ?? "");
    const own = found?.source === "registry" ? found : null;
    const refusal = name && !own && namesakes.refusal(name);
    const lookup: Lookup<Facts> = own
      ? ownFacts(evidence, own)
      : refusal
        ? { status: "off", cause: refusal }
        : (unresolved.get(unresolvedKey(dependency)) ?? PENDING);
    const facts = foundValue(lookup);
    const record =
      facts?.full?.record ?? (name && lookup.status === "missing" ? await storedPackage(ctx, name) : null);
    const latest = record && (facts ? upgradeTarget(record, facts.version) : record.latest.version);
    return {
      ...dependency,
      status: name ? STATUS[lookup.status] : "external",
      version: own?.version ?? installed,
      latest,
      lag: facts && latest ? lagBehind(facts.version, latest) : null,
      deprecated: facts?.deprecated ?? null,
      advisories: own && lookup.status !== "off" ? foundValue(evidence.advisoriesOf(own)) : null,
      replacement: name && lookup.status !== "off" ? await replacementFor(name, project.node) : null,
      downloads: null,
    };
  }

  const rows = await Promise.all(directDependencies(project).map(rowOf));
  const counted = rows.filter(({ latest }) => latest !== null);
  const entries = await ctx.store.packages.entries(counted.flatMap((row) => row.package ?? []));
  const cards = new Map(
    (await toCards(ctx, [...entries.values()], countsBy)).map((card) => [card.name, card]),
  );
  for (const row of counted) row.downloads = (row.package && cards.get(row.package)?.downloads) ?? null;
  return rows.sort((a, b) => urgencyOf(b) - urgencyOf(a) || compareText(a.name, b.name));
}
