// A Bluesky post's record and its key. Both follow from the post alone, so writing them twice changes nothing.
import { fingerprintOf } from "./delivery.ts";
import type { PackagePost, Post } from "./destination.ts";
import { countGraphemes, shorten } from "./graphemes.ts";
import { inertUrl, neutralize } from "./inert-text.ts";
import { packageText, summaryOf, titleOf } from "./post-text.ts";

interface LinkFacet {
  index: { byteStart: number; byteEnd: number };
  features: [{ $type: "app.bsky.richtext.facet#link"; uri: string }];
}

/** The part of the lexicon `app.bsky.feed.post` that the bot writes. */
interface PostRecord {
  $type: "app.bsky.feed.post";
  text: string;
  createdAt: string;
  facets: LinkFacet[];
  embed: { $type: "app.bsky.embed.external"; external: { uri: string; title: string; description: string } };
}

const MOST_GRAPHEMES = 300;
const MOST_BYTES = 3000;

/** A link counts in full, so a long one is shown cut. Its facet holds the whole address. */
const MOST_LINK = 80;

const TID_DIGITS = "234567abcdefghijklmnopqrstuvwxyz";

/** A TID is microseconds and a 10-bit clock id in base 32. The key supplies all below the millisecond. */
export function tidOf(post: Post): string {
  const perMillisecond = 1000n * 1024n;
  const spread = BigInt(`0x${fingerprintOf(post)}`) % perMillisecond;
  const value = BigInt(Math.floor(post.createdAt)) * perMillisecond + spread;
  const digits = value.toString(32).padStart(13, "0");
  return Array.from(digits, (digit) => TID_DIGITS[Number.parseInt(digit, 32)]).join("");
}

const fits = (text: string): boolean =>
  Buffer.byteLength(text) <= MOST_BYTES && countGraphemes(text) <= MOST_GRAPHEMES;

function closingLink(text: string, label: string, uri: string): LinkFacet {
  const byteEnd = Buffer.byteLength(text);
  return {
    index: { byteStart: byteEnd - Buffer.byteLength(label), byteEnd },
    features: [{ $type: "app.bsky.richtext.facet#link", uri }],
  };
}

export function recordOf(content: PackagePost, createdAt: number): PostRecord {
  const uri = inertUrl(content.url);
  const label = shorten(uri, MOST_LINK);
  // Bluesky links only facets, but bridges and other clients look for links in the text.
  const text = packageText(content, { fits, escape: neutralize, link: () => label });
  return {
    $type: "app.bsky.feed.post",
    text,
    createdAt: new Date(createdAt).toISOString(),
    facets: text.endsWith(label) ? [closingLink(text, label, uri)] : [],
    // Bluesky does not unfurl links: a post has a card only if it brings one.
    embed: {
      $type: "app.bsky.embed.external",
      external: {
        uri,
        title: neutralize(titleOf(content)),
        description: neutralize(summaryOf(content.description)),
      },
    },
  };
}
