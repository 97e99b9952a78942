// Indexes every package of the private registries that can list themselves.
import { PUBLIC_REGISTRY } from "../../config/npm-config.ts";
import { InputError } from "../../model/input-error.ts";
import type { PackageName } from "../../model/package/names.ts";
import { allRegistries } from "../../model/package/registries.ts";
import { inBatches } from "../../model/paging.ts";
import { type Context, withFreshAnswers } from "../context.ts";
import { loadPackage } from "../package/record.ts";
import { searchEveryPage } from "./listings.ts";

const MOST_PAGES = 400;
const AT_ONCE = 8;

export interface Indexed {
  /** Packages that the registries listed. */
  listed: number;
  /** Those whose record could not be fetched. They are in the index with what the listing said. */
  failed: { name: PackageName; cause: string }[];
}

/** With public stats on, the default registry is the public one or a mirror of it. */
function privateRegistries({ settings: { registries, publicStats } }: Context): string[] {
  return allRegistries(registries).filter(
    (registry) => registry !== PUBLIC_REGISTRY && !(publicStats && registry === registries.main),
  );
}

async function listNames(ctx: Context): Promise<PackageName[]> {
  if (ctx.settings.offline) throw new InputError("This instance is offline, so it cannot list a registry.");
  const registries = privateRegistries(ctx);
  if (registries.length === 0) {
    throw new InputError(
      "Only a private registry is indexed whole, never the public one or a mirror of it. Add a catalogue with pkgstats import.",
    );
  }
  const lists = await Promise.all(
    registries.map((registry) => searchEveryPage(ctx, { registry, text: "" }, MOST_PAGES)),
  );
  if (lists.every((hits) => hits === null)) {
    throw new InputError(
      "This registry cannot list its packages. Put their names in a file, and add it with pkgstats import.",
    );
  }
  return lists.flatMap((hits) => hits?.map(({ name }) => name) ?? []);
}

/** Rejects with `InputError` when there is nothing that may be listed, and `UpstreamError` when the listing fails. */
export async function indexRegistry(
  ctx: Context,
  onProgress?: (done: number, total: number) => void,
): Promise<Indexed> {
  const fresh = withFreshAnswers(ctx);
  const names = await listNames(fresh);
  const failed: Indexed["failed"] = [];
  let done = 0;
  async function index(name: PackageName): Promise<void> {
    const lookup = await loadPackage(fresh, name, 0);
    if (lookup.status === "unavailable") failed.push({ name, cause: lookup.cause });
    if (lookup.status === "found" && lookup.refreshFailure)
      failed.push({ name, cause: lookup.refreshFailure });
    onProgress?.(++done, names.length);
  }
  for (const batch of inBatches(names, AT_ONCE)) {
    ctx.stopping.throwIfAborted();
    await Promise.all(batch.map(index));
  }
  return { listed: names.length, failed };
}
