// GitHub's list of a repository's releases.
import type { RecordedRequest, Reply } from "./reply.ts";

export interface ReleaseFixture {
  tag: string;
  body: string | null;
  draft?: boolean;
}

/** `releases` are oldest first, and GitHub lists the newest first. */
export function releasesPage(
  slug: string,
  releases: readonly ReleaseFixture[],
  { query }: RecordedRequest,
): Reply {
  const size = Math.min(Number(query.get("per_page") ?? 30), 100);
  const start = (Number(query.get("page") ?? 1) - 1) * size;
  return {
    json: releases
      .toReversed()
      .slice(start, start + size)
      .map(({ tag, body, draft = false }) => ({
        tag_name: tag,
        name: tag,
        body,
        draft,
        prerelease: /\d-/.test(tag),
        html_url: `https://github.com/${slug}/releases/tag/${encodeURIComponent(tag)}`,
      })),
  };
}
