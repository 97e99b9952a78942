// Advisories and malware reports on particular versions, asked for in bulk from the registry and from OSV.
import { causeOf, found, type Lookup, type NotFound } from "../../model/lookup.ts";
import { type Advisory, mergeAdvisories } from "../../model/package/advisory.ts";
import type { PackageName } from "../../model/package/names.ts";
import { inBatches } from "../../model/paging.ts";
import { ageOf, type Context, isPrivate } from "../context.ts";
import { runInBackground, singleFlight } from "../resources/background.ts";
import { lastFailure } from "../resources/failures.ts";
import { noteLookup } from "../resources/resource.ts";
import { readManyStored, updateStored } from "../resources/stored.ts";
import {
  type AdvisorySource,
  AUDIT_ROUTE,
  type Checked,
  NO_ADVISORIES,
  OSV,
  type Pinned,
} from "./advisory-sources.ts";

export type { Pinned };

type Answer = Lookup<Advisory[]>;
type Answers = Map<string, Answer>;

// The Versions tab asks about 200 versions of one package at a time.
const VERSIONS_KEPT = 300;
// A private registry may forward a whole audit to the public one, so even it is not asked.
const PRIVATE: NotFound = { status: "off", cause: "Advisories are not looked up for private packages." };

const idOf = ({ name, version }: Pinned): string => `${name}@${version}`;

async function askBatch(
  ctx: Context,
  source: AdvisorySource,
  address: string,
  pins: readonly Pinned[],
): Promise<Answers> {
  const reply = await source.ask(ctx, address, pins);
  if (!Array.isArray(reply)) return new Map(pins.map((pin) => [idOf(pin), reply]));
  const at = ctx.now();
  const byName = new Map<PackageName, Checked[]>();
  for (const [index, { name, version }] of pins.entries()) {
    const checked = { version, at, advisories: reply[index] ?? [] };
    if (!byName.get(name)?.push(checked)) byName.set(name, [checked]);
  }
  const changes = [...byName].map(([name, fresh]) => {
    const isKept = (old: Checked): boolean => !fresh.some(({ version }) => version === old.version);
    return [
      name,
      (old: Checked[] = []) => [...fresh, ...old.filter(isKept)].slice(0, VERSIONS_KEPT),
    ] as const;
  });
  await updateStored(ctx, source.document, changes, at);
  return new Map(pins.map((pin, index) => [idOf(pin), found(reply[index] ?? [], at)]));
}

async function ask(ctx: Context, source: AdvisorySource, pins: readonly Pinned[]): Promise<Answers> {
  const answers: Answers = new Map();
  const addressOf = ({ name }: Pinned): string => source.addressOf(ctx, name);
  for (const address of new Set(pins.map(addressOf))) {
    const here = pins.filter((pin) => addressOf(pin) === address);
    for (const batch of inBatches(here, source.batchSize)) {
      for (const [id, answer] of await askBatch(ctx, source, address, batch)) answers.set(id, answer);
    }
  }
  return answers;
}

/** What can be said without asking, and what is due to be asked. */
async function readStored(
  ctx: Context,
  source: AdvisorySource,
  pins: readonly Pinned[],
  maxAgeMs: number,
): Promise<{ answers: Answers; due: Map<string, Pinned> }> {
  const stored = await readManyStored(ctx, source.document, [...new Set(pins.map(({ name }) => name))]);
  const answers: Answers = new Map();
  const due = new Map<string, Pinned>();
  for (const pin of pins) {
    const checked = stored.get(pin.name)?.value.find(({ version }) => version === pin.version);
    const stale = !checked || ageOf(ctx, checked.at) >= maxAgeMs;
    const refusal = stale ? (isPrivate(ctx, pin.name) ? PRIVATE : source.refusal(ctx, pin.name)) : null;
    const answer = checked ? found(checked.advisories, checked.at, stale) : refusal;
    if (answer) answers.set(idOf(pin), answer);
    if (stale && !refusal) due.set(idOf(pin), { name: pin.name, version: pin.version });
  }
  return { answers, due };
}

async function loadFrom(
  ctx: Context,
  source: AdvisorySource,
  pins: readonly Pinned[],
  maxAgeMs: number,
): Promise<Answers> {
  const { answers, due } = await readStored(ctx, source, pins, maxAgeMs);
  const key = `${source.document.kind.name} ${maxAgeMs} ${[...due.keys()]}`;
  async function refresh(inner: Context): Promise<Answers> {
    // Another caller's refresh may have ended while the store was being read.
    const current = await readStored(inner, source, [...due.values()], maxAgeMs);
    return new Map([...current.answers, ...(await ask(inner, source, [...current.due.values()]))]);
  }
  if ([...due.keys()].some((id) => ctx.whenStale === "wait" || !answers.has(id))) {
    for (const [id, answer] of await singleFlight(ctx, key, refresh)) {
      const old = answers.get(id);
      const isKept = answer.status !== "found" && old?.status === "found";
      answers.set(id, isKept ? { ...old, refreshFailure: causeOf(answer) } : answer);
    }
  } else if (due.size > 0) {
    runInBackground(ctx, key, refresh);
    for (const [id, { name }] of due) {
      const [old, failure] = [
        answers.get(id),
        lastFailure(ctx, source.attemptOf(source.addressOf(ctx, name))),
      ];
      if (failure && old?.status === "found") answers.set(id, { ...old, refreshFailure: failure.cause });
    }
  }
  return answers;
}

/** While one source is down, what the other says is given as stale: it is worth showing, and is no all-clear. */
function combine(registry: Answer, osv: Answer | undefined): Answer {
  if (!osv || osv.status === "off") return registry;
  const known = [registry, osv].flatMap((answer) => (answer.status === "found" ? [answer] : []));
  const failed = [registry, osv].flatMap((answer) => (answer.status === "unavailable" ? [answer] : []));
  if (known.length === 0) return failed[0] ?? registry;
  const merged = found(
    mergeAdvisories(known.flatMap(({ value }) => value)),
    Math.min(...known.map(({ fetchedAt }) => fetchedAt)),
    failed.length > 0 || known.some(({ stale }) => stale),
  );
  const refreshFailure = failed[0]
    ? causeOf(failed[0])
    : known.find((each) => each.refreshFailure)?.refreshFailure;
  return refreshFailure ? { ...merged, refreshFailure } : merged;
}

/** Resolves to a function that gives the answer for any of `pins`. By default an answer holds for an hour. */
export async function loadAdvisories(
  ctx: Context,
  pins: readonly Pinned[],
  maxAgeMs = ctx.settings.refreshMs * 4,
): Promise<(pin: Pinned) => Answer> {
  const [registry, osv] = await Promise.all([
    loadFrom(ctx, AUDIT_ROUTE, pins, maxAgeMs),
    ctx.upstreams.osv ? loadFrom(ctx, OSV, pins, maxAgeMs) : null,
  ]);
  return (pin) => noteLookup(combine(registry.get(idOf(pin)) ?? NO_ADVISORIES, osv?.get(idOf(pin))));
}

export const loadAdvisoriesOn = async (ctx: Context, pin: Pinned): Promise<Answer> =>
  (await loadAdvisories(ctx, [pin]))(pin);
