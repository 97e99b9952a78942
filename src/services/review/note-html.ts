// Renders one version's notes so that many can share a page.
import type { RepositoryRelease } from "../../model/review/release-notes.ts";
import { escapeText } from "../../readme/escape.ts";
import type { Context } from "../context.ts";
import type { PackageVersion } from "../package/record.ts";

/** Headings start at `h3`, and ids carry `key`, since every release has its "Features". */
export async function renderNote(
  ctx: Context,
  version: PackageVersion,
  key: string,
  path: string,
  bytes: Uint8Array,
): Promise<string> {
  const { repository, gitHead: ref } = version.manifest;
  const rendered = await ctx.renderer.render({ path, bytes, repository, ref }, ctx.urgency);
  if (rendered.status === "refused") return `<p>${escapeText(rendered.reason)}</p>`;
  return rendered.html
    .replace(/<(\/?)h([2-5])\b/g, (_tag, slash: string, level: string) => `<${slash}h${Number(level) + 1}`)
    .replace(/ (?:id="|href="#)user-content-/g, (start) => `${start}${key.replace(/[^\w.-]/g, "-")}-`);
}

export const renderRelease = (
  ctx: Context,
  version: PackageVersion,
  key: string,
  { body }: RepositoryRelease,
): Promise<string> => renderNote(ctx, version, key, "RELEASE.md", Buffer.from(body));
