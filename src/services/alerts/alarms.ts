// What would raise an alert now: unexpected releases, critical advisories and malware reports.

import { gradeOf, isAlarming } from "../../model/attention/severity.ts";
import { foundValue } from "../../model/lookup.ts";
import { type Advisory, idsOf } from "../../model/package/advisory.ts";
import type { PackageName } from "../../model/package/names.ts";
import { links } from "../../model/text/links.ts";
import type { NewAlert } from "../../store/records/alerts.ts";
import { INSTALLED, REGISTRY_EVIDENCE, storedValues } from "../account/evidence.ts";
import { judgeStored } from "../account/judgement.ts";
import type { Context } from "../context.ts";
import { loadAdvisories, type Pinned } from "../package/advisories.ts";

/** The job runs every 5 minutes, so an answer this old is asked for again within 15. */
export const MAX_AGE_MS = 9 * 60_000;
const MOST_RECENT_AUDITED = 5;

export interface Alarm extends NewAlert {
  /** When it happened, where that is known. */
  since?: number;
}

export interface AdvisoryAlarm extends Alarm {
  pin: Pinned;
  advisory: Advisory;
}

/** A package or a saved project, with the versions that it brings. */
export interface Audited {
  subject: string;
  path: string;
  pins: readonly Pinned[];
}

/** From the stored evidence. A release that is marked as the maintainer's own is left out. */
export async function releaseAlarms(ctx: Context, names: readonly PackageName[]): Promise<Alarm[]> {
  const evidence = await storedValues(ctx, REGISTRY_EVIDENCE, names);
  const recent = names.filter((name) => evidence.get(name)?.releases?.value.length);
  if (recent.length === 0) return [];
  return (await judgeStored(ctx, recent)).packages.flatMap(({ name, attention }) =>
    (attention?.reasons.find(({ kind }) => kind === "unexpected-release")?.items ?? []).map((item) => ({
      keys: [`${name} release ${item.id}`],
      subject: name,
      kind: "unexpected-release" as const,
      text: item.text,
      path: item.action.url,
      since: Date.parse(item.since ?? ""),
    })),
  );
}

/** The latest version, the last few releases, and what a fresh install brings. */
export async function auditedPackages(ctx: Context, names: readonly PackageName[]): Promise<Audited[]> {
  const [evidence, installed] = await Promise.all([
    storedValues(ctx, REGISTRY_EVIDENCE, names),
    storedValues(ctx, INSTALLED, names),
  ]);
  return [...evidence].map(([name, { version, releases, hasDependencies }]) => {
    const recent = releases?.value.slice(0, MOST_RECENT_AUDITED).map((release) => release.version) ?? [];
    const own = [...new Set([...(version ? [version] : []), ...recent])].map((each) => ({
      name,
      version: each,
    }));
    const brought = (hasDependencies && installed.get(name)) || [];
    return { subject: name, path: links.package(name), pins: [...own, ...brought] };
  });
}

/** Asks once for each version, however many bring it. */
export async function advisoryAlarms(ctx: Context, audited: readonly Audited[]): Promise<AdvisoryAlarm[]> {
  const distinct = new Map(
    audited.flatMap(({ pins }) => pins.map((pin) => [`${pin.name}@${pin.version}`, pin])),
  );
  const advisoriesOf = await loadAdvisories(ctx, [...distinct.values()], MAX_AGE_MS);
  return audited.flatMap(({ subject, path, pins }) =>
    pins.flatMap((pin) =>
      (foundValue(advisoriesOf(pin)) ?? []).filter(isAlarming).map((advisory) => ({
        keys: idsOf(advisory).map((id) => `${subject} advisory ${pin.name} ${id}`),
        subject,
        kind: advisory.malware ? ("malware" as const) : ("advisory" as const),
        text: `${gradeOf(advisory)} affects ${pin.name === subject ? `version ${pin.version}` : `${pin.name} ${pin.version}, which it installs`}: ${advisory.title}`,
        path,
        pin,
        advisory,
      })),
    ),
  );
}
