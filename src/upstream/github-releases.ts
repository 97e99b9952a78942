// One page of a repository's releases, newest first.
import { fieldsOf, textOf } from "../model/loose.ts";
import { RELEASES_ON_A_PAGE, type RepositoryRelease } from "../model/review/release-notes.ts";
import type { Urgency } from "../runtime/flights.ts";
import type { Github } from "./github.ts";
import { unexpectedReply } from "./reply.ts";

/** `null` for a repository that is private or gone. A draft keeps its place, so that a full page can be told, but no text. */
export async function fetchReleases(
  github: Github,
  slug: string,
  page: number,
  urgency: Urgency,
): Promise<RepositoryRelease[] | null> {
  const reply = await github.get(slug, `/releases?per_page=${RELEASES_ON_A_PAGE}&page=${page}`, urgency);
  if (reply === null) return null;
  if (!Array.isArray(reply)) throw unexpectedReply(github.label);
  return reply
    .map(fieldsOf)
    .map(({ tag_name: tag, body, draft }) =>
      draft === true
        ? { tag: "", body: "" }
        : { tag: textOf(tag, 300) ?? "", body: typeof body === "string" ? body.trim() : "" },
    );
}
