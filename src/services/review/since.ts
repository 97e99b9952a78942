// Reviews every package that a lock file has added or moved since a commit.
import { basename } from "node:path";
import pMap from "p-map";
import { fileAt } from "../../formats/project/git.ts";
import type { ProjectLocation } from "../../formats/project/locate.ts";
import { parseProject } from "../../formats/project/project.ts";
import { InputError } from "../../model/input-error.ts";
import { causeOf } from "../../model/lookup.ts";
import type { Manifest } from "../../model/package/package.ts";
import { placesOf } from "../../model/project/graph.ts";
import {
  type GraphPackage,
  isFromRegistry,
  type Project,
  type RegistryPackage,
} from "../../model/project/project.ts";
import { fingerprintOf } from "../../model/project/release-index.ts";
import { aFinding, code } from "../../model/review/finding.ts";
import { type Judgement, judgeArrival } from "../../model/review/judge.ts";
import { type LockChange, lockChanges } from "../../model/review/lock-changes.ts";
import { BEHAVIOUR_UNCHECKED, DEPENDENCIES_UNCHECKED } from "../../model/review/review.ts";
import type { Context } from "../context.ts";
import { loadAdvisories } from "../package/advisories.ts";
import { hasOtherContents, NAMESAKE, namesakesIn } from "../project/foreign.ts";
import { loadNewcomers } from "./newcomers.ts";
import { loadPair } from "./pair.ts";
import { reviewPair } from "./review.ts";

const REVIEWED_AT_ONCE = 3;
const MOST_REVIEWS = 1000;
/** A project may have changed its manager. */
const LOCK_FILES = ["npm-shrinkwrap.json", "package-lock.json", "pnpm-lock.yaml", "yarn.lock", "bun.lock"];

export interface ReviewedChange extends Judgement {
  name: string;
  /** A version, or the address of what no registry serves. `null` if it was added, or removed. */
  from: string | null;
  to: string | null;
  direct: boolean;
  dev: boolean;
  /** From a direct dependency down, as `name@version`. Empty if it was removed. */
  path: string[];
}

const NOTHING: Judgement = { findings: [], unchecked: [], incomplete: [] };

const failed = (cause: string): Judgement => ({
  findings: [],
  unchecked: [`It was not reviewed. ${cause}`],
  incomplete: ["breaking", "risk"],
});

const risk = (text: string): Judgement => ({
  ...NOTHING,
  findings: [aFinding("source-changed", "risk", text)],
});

const labelOf = (each: GraphPackage | null): string | null =>
  each && (isFromRegistry(each) ? each.version : each.origin);

/** What would be reviewed is then not what will be installed. */
const isNamesake = (locked: RegistryPackage, { integrity }: Manifest): boolean =>
  hasOtherContents(locked.integrity, fingerprintOf(integrity));

async function judgeMove(ctx: Context, from: RegistryPackage, to: RegistryPackage): Promise<Judgement> {
  if (from.id === to.id) {
    const isMoved = from.hosts.length > 0 && to.hosts.some((host) => !from.hosts.includes(host));
    return risk(
      isMoved
        ? "The same version is now fetched from another host."
        : "The same version now has another checksum.",
    );
  }
  const pair = await loadPair(ctx, to.name, from.version, to.version);
  if (pair.status !== "found") return failed(causeOf(pair));
  if (isNamesake(from, pair.value.from.manifest) || isNamesake(to, pair.value.to.manifest))
    return failed(NAMESAKE);
  const { findings, unchecked, incomplete } = await reviewPair(ctx, pair.value, { withNotes: false });
  return {
    findings,
    incomplete,
    unchecked: unchecked.filter((gap) => gap !== BEHAVIOUR_UNCHECKED && gap !== DEPENDENCIES_UNCHECKED),
  };
}

async function judgeArrivals(
  ctx: Context,
  arrivals: readonly RegistryPackage[],
): Promise<Map<GraphPackage, Judgement>> {
  const lookups = await loadNewcomers(
    ctx,
    arrivals.map(({ name, version }) => ({ name, wanted: version })),
  );
  function judge(locked: RegistryPackage, index: number): Judgement {
    const lookup = lookups[index];
    if (lookup?.status !== "found") return failed(lookup ? causeOf(lookup) : "");
    return isNamesake(locked, lookup.value.manifest)
      ? failed(NAMESAKE)
      : judgeArrival(lookup.value, ctx.now(), ctx.settings.cooldownDays);
  }
  return new Map(arrivals.map((each, index) => [each, judge(each, index)]));
}

const isMove = (change: LockChange): change is LockChange & { from: RegistryPackage; to: RegistryPackage } =>
  change.from?.source === "registry" && change.to?.source === "registry";

async function packagesAt({ root, lockFile }: ProjectLocation, ref: string): Promise<GraphPackage[]> {
  if (!lockFile) throw new InputError("--since compares lock files, and this project has none.");
  const old = await fileAt(root, ref, [basename(lockFile), ...LOCK_FILES]);
  return old ? parseProject(old.bytes, `${ref}:${old.name}`).packages : [];
}

export interface SinceOptions {
  /** Leaves out what only development dependencies lead to. */
  omitDev?: boolean;
  onProgress?(done: number, total: number): void;
}

/** Throws `InputError` where git cannot give the old lock file. */
export async function reviewSince(
  ctx: Context,
  { project, location }: { project: Project; location: ProjectLocation },
  ref: string,
  { omitDev, onProgress }: SinceOptions = {},
): Promise<ReviewedChange[]> {
  const places = placesOf(project);
  const changes = lockChanges(await packagesAt(location, ref), project.packages).filter(
    ({ to }) => !(omitDev && to && places.get(to.id)?.dev),
  );
  const namesakes = namesakesIn(ctx, project);
  const refusalOf = ({ from, to }: LockChange): string | null =>
    to && isFromRegistry(to) && from?.id !== to.id ? namesakes.refusal(to.name, to.hosts) : null;
  const askable = changes.filter((change) => !refusalOf(change));
  const moves = askable.filter(isMove);
  const arrivals = askable.flatMap((change) =>
    change.to && isFromRegistry(change.to) && !isMove(change) ? change.to : [],
  );
  // One request for all, which each review then finds stored.
  await loadAdvisories(
    ctx,
    moves.flatMap(({ from, to }) => (from.id === to.id ? [] : [from, to])),
  );
  const judged = await judgeArrivals(ctx, arrivals);
  let done = 0;
  async function review({ from, to }: (typeof moves)[number], index: number): Promise<void> {
    judged.set(
      to,
      index < MOST_REVIEWS ? await judgeMove(ctx, from, to) : failed("The limit is 1,000 moved packages."),
    );
    onProgress?.(++done, moves.length);
  }
  await pMap(moves, review, { concurrency: REVIEWED_AT_ONCE });
  return changes.map(({ name, from, to }) => {
    const refusal = refusalOf({ name, from, to });
    const place = to && places.get(to.id);
    const outside = to &&
      !isFromRegistry(to) && {
        ...risk(`It comes from outside the registry: ${code(to.origin)}.`),
        unchecked: ["Its code was not read."],
      };
    return {
      name,
      from: labelOf(from),
      to: labelOf(to),
      direct: place?.direct ?? false,
      dev: place?.dev ?? false,
      path: place?.path ?? [],
      ...(outside || (refusal && failed(refusal)) || (to && judged.get(to)) || NOTHING),
    };
  });
}
