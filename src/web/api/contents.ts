import * as Type from "typebox";
import { parseSpec } from "../../model/package/names.ts";
import { DocumentAnswer, Refusal, refusalOf, toDocumentAnswer } from "../../services/answers/document.ts";
import { Count, Flag, orNull, Text, Texts } from "../../services/answers/schemas.ts";
import {
  type FileView,
  loadContents,
  loadFile,
  loadFiles,
  type Readme,
} from "../../services/package/contents.ts";
import { loadVersion, type PackageVersion } from "../../services/package/record.ts";
import { loadChangelogOrReleases } from "../../services/review/changelog.ts";
import { need } from "../http/reply/problem.ts";
import type { Site } from "../site.ts";
import type { ApiRoute } from "./route.ts";

const group = "Files";

const IMAGE_TAG = /<(?:img|source)(?: [\w-]+(?:="[^"]*")?)*>/g;

/** The HTML will be shown on another origin, so pictures from the tarball need their full address. */
const withFullImageUrls = (html: string, { absolute }: Site): string =>
  html.replace(IMAGE_TAG, (tag) => tag.replace(/(?<= src="| srcset="(?:[^"]*, )?)\/image\//g, absolute));

function toDocument(site: Site, view: FileView | Readme | null): DocumentAnswer {
  const answer = toDocumentAnswer(view);
  return { ...answer, html: answer.html && withFullImageUrls(answer.html, site) };
}

export function contentsApi(route: ApiRoute, site: Site): void {
  const { ctx } = site;
  async function withVersion<T>(
    spec: string,
    read: (version: PackageVersion) => Promise<T>,
  ): Promise<{ value: T }> {
    const { value } = need(await loadVersion(ctx, parseSpec(spec)));
    return { value: await read(value) };
  }

  route({
    group,
    path: "/readme/{spec}",
    summary: "That version's README, from its tarball",
    answer: DocumentAnswer,
    handle: ({ rest }) =>
      withVersion(rest, async (version) =>
        toDocument(site, need(await loadContents(ctx, version)).value.readme),
      ),
  });

  route({
    group,
    path: "/changelog/{spec}",
    summary: "That version's changelog, from its tarball, or else its releases on GitHub",
    answer: DocumentAnswer,
    handle: ({ rest }) =>
      withVersion(rest, async (version) =>
        toDocument(site, need(await loadChangelogOrReleases(ctx, version)).value),
      ),
  });

  route({
    group,
    path: "/files/{spec}",
    summary: "The files in the tarball",
    answer: Type.Object({
      files: orNull(Type.Array(Type.Object({ path: Text, size: Count }))),
      truncated: Flag,
      refused: Refusal,
    }),
    handle: ({ rest }) =>
      withVersion(rest, async (version) => {
        const list = need(await loadFiles(ctx, version)).value;
        if (list.status === "refused") return { files: null, truncated: false, refused: list.reason };
        return {
          files: list.files.map(([path, size]) => ({ path, size })),
          truncated: list.truncated,
          refused: null,
        };
      }),
  });

  route({
    group,
    path: "/file/{spec}",
    summary: "One file, highlighted",
    query: { path: Type.String({ description: "As `/files` lists it.", maxLength: 2000 }) },
    answer: Type.Object({
      lines: orNull(Texts, "HTML, one string a line. `null` for a binary file."),
      refused: Refusal,
    }),
    handle: ({ rest, query }) =>
      withVersion(rest, async (version) => {
        const view = need(await loadFile(ctx, version, query.path, "source")).value;
        return { lines: view.status === "text" ? view.lines : null, refused: refusalOf(view) };
      }),
  });
}
