// Doc comments as HTML, through the renderer that READMEs go through.
import pMap from "p-map";
import { escapeText } from "../../readme/escape.ts";
import type { Context } from "../context.ts";
import type { PackageVersion } from "./record.ts";

/** Most comments are one plain sentence, which needs no trip to the renderer's thread. */
const PLAIN = /^[A-Za-z][A-Za-z\d ,.;'"()\n-]*$/;
const isPlain = (text: string): boolean => PLAIN.test(text) && !/\n[^A-Za-z]|www\./.test(text);

/** By their Markdown. One that cannot be rendered is shown as it was written. */
export async function renderComments(
  ctx: Context,
  { manifest }: PackageVersion,
  comments: readonly string[],
): Promise<Map<string, string>> {
  const origin = { path: "README.md", repository: manifest.repository, ref: manifest.gitHead };
  let isRendering = true;
  async function htmlOf(text: string): Promise<string> {
    if (isRendering && !isPlain(text)) {
      const rendered = await ctx.renderer.render({ ...origin, bytes: Buffer.from(text) });
      // Several comments share a page, so none may keep its headings' ids.
      if (rendered.status === "rendered")
        return rendered.html
          .replace(/<a class="anchor".*?<\/a>/g, "")
          .replace(/(<h\d[^>]*?) id="[^"]*"/g, "$1");
      isRendering = false;
    }
    return `<p>${escapeText(text)}</p>`;
  }
  const distinct = new Set(comments.filter(Boolean));
  return new Map(
    await pMap(distinct, async (text) => [text, await htmlOf(text)] as const, { concurrency: 2 }),
  );
}
