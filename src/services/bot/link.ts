// Where a post leads.
import { PUBLIC_REGISTRY } from "../../config/npm-config.ts";
import type { PackageName } from "../../model/package/names.ts";
import { links } from "../../model/text/links.ts";
import type { Context } from "../context.ts";

/** Makes a path of this site into a whole address. */
export type LinkTo = (path: string) => string;

const NPM_WEBSITE = new URL(PUBLIC_REGISTRY).origin
  .replace("//registry.", "//www.")
  .replace(/\.\w+$/, ".com");

/** The listening address is of no use to a post's readers, so npm's own page is better where there is one. */
const linksToNpm = ({ settings }: Context): boolean =>
  !settings.publicUrl && settings.registries.main === PUBLIC_REGISTRY;

export const packageLink = (ctx: Context, name: PackageName, linkTo: LinkTo): string =>
  linksToNpm(ctx) ? `${NPM_WEBSITE}/package/${name}` : linkTo(links.package(name));

export function linkAdvice(ctx: Context): string[] {
  if (ctx.settings.publicUrl) return [];
  const target = linksToNpm(ctx)
    ? "npm's website"
    : "the listening address, which their readers may not reach";
  return [`Posts link to ${target}. Set PKGSTATS_PUBLIC_URL to this site's public address.`];
}
