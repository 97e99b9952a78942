// The upstreams that a resource can declare, and when each may not be asked about a subject.
import type { NotFound } from "../../model/lookup.ts";
import { type Context, isPrivate } from "../context.ts";
import { defineMemo } from "./memo.ts";

type Refusal = (ctx: Context, subject: string) => NotFound | null;

const warned = defineMemo<true>({ ttlMs: 600_000 });

/** To a visitor it is as absent as any other name, since saying more would tell that it exists. */
function withheld(ctx: Context, subject: string): NotFound | null {
  if (!ctx.privacy.isWithheld(subject)) return null;
  if (!warned(ctx).has("withheld")) {
    warned(ctx).set("withheld", true);
    ctx.log.warn(
      {},
      "A name was asked for that this store has from a private registry which is not configured here, so it stays hidden. Configure that registry. If it has moved, set PKGSTATS_FORMER_REGISTRIES to its old address.",
    );
  }
  return { status: "missing" };
}

const publicService =
  (label: string, isOn: (ctx: Context) => unknown, whenOff: string): Refusal =>
  (ctx, subject) => {
    if (isPrivate(ctx, subject))
      return { status: "off", cause: `${label} is not asked about private packages.` };
    return isOn(ctx) ? null : { status: "off", cause: whenOff };
  };

export const SOURCES = {
  /** The subject's own registry. */
  registry: withheld,
  downloads: publicService(
    "The downloads service",
    ({ upstreams }) => upstreams.downloads,
    "Download counts are switched off.",
  ),
  github: publicService("GitHub", ({ upstreams }) => upstreams.github, "GitHub is switched off."),
  /** Worked out from other resources, which answer for themselves. */
  none: () => null,
} satisfies Record<string, Refusal>;

export type Source = keyof typeof SOURCES;
