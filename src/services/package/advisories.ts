// Advisories on particular versions, asked for in bulk.

import { found, type Lookup, type NotFound } from "../../model/lookup.ts";
import { type Advisory, advisoriesOn } from "../../model/package/advisory.ts";
import type { PackageName } from "../../model/package/names.ts";
import { registryOf } from "../../model/package/registries.ts";
import { inBatches } from "../../model/paging.ts";
import { jsonKind } from "../../store/documents/documents.ts";
import { ageOf, type Context, isPrivate } from "../context.ts";
import { runInBackground, singleFlight, writeBestEffort } from "../resources/background.ts";
import { attempt } from "../resources/failures.ts";
import { defineMemo } from "../resources/memo.ts";
import { noteLookup } from "../resources/resource.ts";

const withoutAudit = defineMemo<true>({ ttlMs: 600_000 });

export interface Pinned {
  name: PackageName;
  version: string;
}

interface Checked {
  version: string;
  at: number;
  advisories: Advisory[];
}

type Answers = Map<string, Lookup<Advisory[]>>;

const ADVISORIES = jsonKind<Checked[]>("advisories");
const VERSIONS_KEPT = 50;
const BATCH_SIZE = 500;
const NONE_HERE: NotFound = { status: "off", cause: "This registry has no advisories." };
const PRIVATE: NotFound = { status: "off", cause: "Advisories are not looked up for private packages." };

const idOf = ({ name, version }: Pinned): string => `${name}@${version}`;

async function askRegistry(ctx: Context, registry: string, pins: readonly Pinned[]): Promise<Answers> {
  const allAre = (lookup: NotFound): Answers => new Map(pins.map((pin) => [idOf(pin), lookup]));
  const versions = new Map<PackageName, string[]>();
  for (const { name, version } of pins) versions.set(name, [...(versions.get(name) ?? []), version]);
  const reply = await attempt(ctx, `advisories ${registry}`, () =>
    ctx.upstreams.advisories(registry, versions, ctx.urgency),
  );
  if (reply === null) withoutAudit(ctx).set(registry, true);
  if (!(reply instanceof Map)) return allAre(reply ?? NONE_HERE);
  const at = ctx.now();
  const on = ({ name, version }: Pinned): Advisory[] => advisoriesOn(version, reply.get(name) ?? []);
  const changes = [...versions].map(([name, asked]) => {
    const fresh = asked.map((version) => ({ version, at, advisories: on({ name, version }) }));
    const merge = (old: Checked[] = []): Checked[] =>
      [...fresh, ...old.filter(({ version }) => !asked.includes(version))].slice(0, VERSIONS_KEPT);
    return [name, merge] as const;
  });
  await writeBestEffort(ctx, ctx.store.documents.update(ADVISORIES, new Map(changes), at));
  return new Map(pins.map((pin) => [idOf(pin), found(on(pin), at)]));
}

async function ask(ctx: Context, pins: readonly Pinned[]): Promise<Answers> {
  const answers: Answers = new Map();
  const registryFor = ({ name }: Pinned): string => registryOf(ctx.settings.registries, name);
  for (const registry of new Set(pins.map(registryFor))) {
    for (const batch of inBatches(
      pins.filter((pin) => registryFor(pin) === registry),
      BATCH_SIZE,
    )) {
      for (const [id, answer] of await askRegistry(ctx, registry, batch)) answers.set(id, answer);
    }
  }
  return answers;
}

/** A private name is never sent: a private registry may forward the whole audit to the public one. */
function reasonNotToAsk(ctx: Context, name: PackageName): NotFound | null {
  if (isPrivate(ctx, name)) return PRIVATE;
  return withoutAudit(ctx).has(registryOf(ctx.settings.registries, name)) ? NONE_HERE : null;
}

/** What can be said without asking, and what is due to be asked. */
async function readStored(
  ctx: Context,
  pins: readonly Pinned[],
): Promise<{ answers: Answers; due: Map<string, Pinned> }> {
  const stored = await ctx.store.documents.getMany(
    ADVISORIES,
    pins.map(({ name }) => name),
  );
  const answers: Answers = new Map();
  const due = new Map<string, Pinned>();
  for (const pin of pins) {
    const checked = stored.get(pin.name)?.value.find(({ version }) => version === pin.version);
    const stale = !checked || ageOf(ctx, checked.at) >= ctx.settings.refreshMs * 4;
    const refusal = stale ? reasonNotToAsk(ctx, pin.name) : null;
    const answer = checked ? found(checked.advisories, checked.at, stale) : refusal;
    if (answer) answers.set(idOf(pin), answer);
    if (stale && !refusal) due.set(idOf(pin), pin);
  }
  return { answers, due };
}

/** Resolves to a function that gives the answer for any of `pins`. */
export async function loadAdvisories(
  ctx: Context,
  pins: readonly Pinned[],
): Promise<(pin: Pinned) => Lookup<Advisory[]>> {
  const { answers, due } = await readStored(ctx, pins);
  const key = `advisories ${[...due.keys()]}`;
  async function refresh(inner: Context): Promise<Answers> {
    // Another caller's refresh may have ended while the store was being read.
    const current = await readStored(inner, [...due.values()]);
    return new Map([...current.answers, ...(await ask(inner, [...current.due.values()]))]);
  }
  if ([...due.keys()].some((id) => ctx.whenStale === "wait" || !answers.has(id))) {
    for (const [id, answer] of await singleFlight(ctx, key, refresh)) {
      if (answer.status === "found" || !answers.has(id)) answers.set(id, answer);
    }
  } else if (due.size > 0) runInBackground(ctx, key, refresh);
  return (pin) => noteLookup(answers.get(idOf(pin)) ?? NONE_HERE);
}

export const loadAdvisoriesOn = async (ctx: Context, pin: Pinned): Promise<Lookup<Advisory[]>> =>
  (await loadAdvisories(ctx, [pin]))(pin);
