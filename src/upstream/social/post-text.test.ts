import { RichText } from "@atproto/api";
import fc from "fast-check";
import remarkGfm from "remark-gfm";
import remarkParse from "remark-parse";
import twitterText from "twitter-text";
import { unified } from "unified";
import { visit } from "unist-util-visit";
import { describe, expect, it } from "vitest";
import { aDigest, aPackagePost } from "../../../test/stand-ins/social/examples.ts";
import { mastodonLength } from "../../../test/stand-ins/social/mastodon.ts";
import { graphemeLength } from "../../../test/stand-ins/social/social-stand-in.ts";
import { recordOf, tidOf } from "./bluesky-record.ts";
import { discordMessage, isDiscord } from "./discord.ts";
import { shortenToFit } from "./graphemes.ts";
import { inertUrl, neutralize } from "./inert-text.ts";
import { mastodonText } from "./mastodon.ts";
import { summaryOf } from "./post-text.ts";
import { isSlack, slackMessage } from "./slack.ts";
import { xText } from "./x.ts";

const PIECES = [
  ..."@＠#＃$.:/<>[]()*_`\\&; \n\u200b\u200d\u202e\ufeff\u0000\u0301",
  ..."@moss ＠moss #tag ＃tag $FERN socket.io com www. a@example.com @moss@example.com RT".split(" "),
  ..."https://example.com/a http:// <!channel> <@123> @everyone [x](//example.com) &commat; 例え.jp".split(
    " ",
  ),
  ..."👩‍👩‍👧‍👦 🇳🇴 #️⃣ 漢字 \ud83d fern".split(" "),
  `e${"\u0301".repeat(60)}`,
];
const hostile = (maxLength) =>
  fc
    .array(
      fc.oneof(
        { arbitrary: fc.constantFrom(...PIECES), weight: 6 },
        fc.string({ unit: "grapheme", maxLength: 3 }),
      ),
      {
        maxLength,
        size: "max",
      },
    )
    .map((pieces) => pieces.join(""));

const packageName = fc.stringMatching(/^(@[a-z]{1,8}\/)?[a-z]{1,8}(\.io|\.js|[-_.!*'()~]|-[a-z]{90})?$/);
const postsAt = (site) =>
  fc
    .record({ name: hostile(12), version: hostile(4), description: hostile(120), path: packageName })
    .map(({ path, ...fields }) => aPackagePost({ ...fields, url: `${site}/pkg:${path}` }));
const posts = postsAt("https://stats.example.com");

const entitiesOnX = (text) =>
  twitterText
    .extractEntitiesWithIndices(text, { extractUrlsWithoutProtocol: true })
    .map((each) => each.url ?? each);

function linksInMarkdown(text) {
  const links = [];
  visit(unified().use(remarkParse).use(remarkGfm).parse(text), (node) => {
    if ("url" in node || node.type === "html") links.push(node.url ?? node.value);
  });
  return links;
}

describe("whatever a package says", () => {
  it("an X post is valid, and its link is its only entity", () => {
    fc.assert(
      fc.property(posts, ({ content }) => {
        const text = xText(content, true);
        expect(twitterText.parseTweet(text).valid).toBe(true);
        expect(entitiesOnX(text)).toEqual([inertUrl(content.url)]);
      }),
    );
  });

  it("an X post has no entity when links are off, or when X does not link the site", () => {
    fc.assert(
      fc.property(postsAt("http://localhost:3000"), fc.boolean(), ({ content }, withLink) => {
        const text = xText(content, withLink);
        expect(twitterText.parseTweet(text).valid).toBe(true);
        expect(entitiesOnX(text)).toEqual([]);
        if (!withLink) expect(text).not.toContain("://");
      }),
    );
  });

  it("a Mastodon post fits the instance, and mentions and tags nothing", () => {
    fc.assert(
      fc.property(posts, fc.integer({ min: 140, max: 600 }), ({ content }, characters) => {
        const text = mastodonText(content, { characters, perUrl: 23 });
        expect(mastodonLength(text)).toBeLessThanOrEqual(characters);
        expect(text).not.toMatch(/[@＠#＃][\p{L}\p{M}\p{N}_\u200c\u200d]/u);
        expect(text.match(/\w+:\/\/\S+/g)).toEqual([inertUrl(content.url)]);
      }),
    );
  });

  it("a Bluesky post fits, and its one facet covers its link in bytes", () => {
    fc.assert(
      fc.property(posts, ({ content }) => {
        const { text, facets } = recordOf(content, 0);
        expect(graphemeLength(text)).toBeLessThanOrEqual(300);
        expect(Buffer.byteLength(text)).toBeLessThanOrEqual(3000);
        const detected = new RichText({ text });
        detected.detectFacetsWithoutResolution();
        expect(detected.facets.map(({ index }) => index.byteStart)).toEqual([
          facets[0]?.index.byteStart ?? -1,
        ]);
        const links = [...new RichText({ text, facets }).segments()].filter((segment) => segment.facet);
        expect(links.map(({ text, link }) => [text, link.uri])).toEqual([
          [text.split("\n").at(-1), inertUrl(content.url)],
        ]);
      }),
    );
  });

  it("Slack and Discord find no command, mention or link in a post or a digest", () => {
    fc.assert(
      fc.property(fc.oneof(posts, fc.array(hostile(30)).map(aDigest)), (post) => {
        const link = inertUrl(post.content.url);
        const slack = slackMessage(post).text;
        expect(slack.replace(link, "")).not.toMatch(/[<>]|&(?!amp;|lt;|gt;)|[@#]\w|:\/\/|\w\.[a-z]/);
        const discord = discordMessage(post).content;
        expect(discord.length).toBeLessThanOrEqual(2000);
        expect(discord).not.toMatch(/[@#][\w&!]/);
        expect(linksInMarkdown(discord)).toEqual([link]);
      }),
    );
  });

  it("defusing changes nothing that shows, and leaves Markdown no link", () => {
    fc.assert(
      fc.property(hostile(40), (text) => {
        expect(neutralize(text).replaceAll("\u200b", "")).toBe(text.replaceAll("\u200b", ""));
        expect(linksInMarkdown(`• ${neutralize(text.replaceAll("\n", " "))}`)).toEqual([]);
      }),
    );
  });
});

describe("shortening", () => {
  it("cuts only between graphemes, and stays within the limit", () => {
    fc.assert(
      fc.property(hostile(40), fc.nat(80), (text, most) => {
        const short = shortenToFit(text, (each) => each.length <= most);
        expect(short.length).toBeLessThanOrEqual(most);
        if (text.length <= most) return void expect(short).toBe(text);
        const kept = short.slice(0, -1);
        expect(text.startsWith(kept)).toBe(true);
        expect([...new Intl.Segmenter().segment(text)].map(({ index }) => index)).toContain(kept.length);
      }),
    );
  });

  it("copes with fields that are one huge grapheme", () => {
    const heap = `e${"\u0334".repeat(3990)}.x`;
    const { content } = aPackagePost({ version: heap, description: heap });
    expect(twitterText.parseTweet(xText(content, true)).valid).toBe(true);
    expect(Buffer.byteLength(recordOf(content, 0).text)).toBeLessThanOrEqual(3000);
  });

  it("uses X's whole allowance, at two for each ideograph", () => {
    const text = xText(aPackagePost({ description: "漢".repeat(300) }).content, true);
    expect(twitterText.parseTweet(text).weightedLength).toBeGreaterThanOrEqual(279);
  });
});

it("leaves out unknown downloads, but not zero", () => {
  const textFor = (monthlyDownloads) => xText(aPackagePost({ monthlyDownloads }).content, false);
  expect(textFor(null)).not.toContain("download");
  expect(textFor(0)).toContain("📈 0 downloads a month");
  expect(textFor(1)).toContain("📈 1 download a month");
});

it("shows an address in a description without its scheme", () => {
  expect(summaryOf("A fork of https://www.example.com/fern for http:// proxies")).toBe(
    "A fork of example.com/fern for http:// proxies",
  );
});

it("respells a link without changing where it leads", () => {
  fc.assert(
    fc.property(packageName, (name) => {
      const url = `https://stats.example.com/pkg:${name}`;
      expect(decodeURIComponent(inertUrl(url))).toBe(url);
    }),
  );
});

it("makes TIDs that are valid and sort by time", () => {
  const instant = fc.integer({ min: 0, max: Date.UTC(2200, 0) });
  fc.assert(
    fc.property(instant, fc.string(), fc.string(), (createdAt, key, otherKey) => {
      const tid = tidOf({ key, createdAt });
      expect(tid).toMatch(/^[2-7a-j][2-7a-z]{12}$/);
      expect(tid < tidOf({ key: otherKey, createdAt: createdAt + 1 })).toBe(true);
    }),
  );
});

it.each([
  ["https://hooks.slack.com/triggers/T0/1/secret", "slack"],
  ["https://chat.example.com/services/T0/B0/secret", "slack"],
  ["https://discord.com/api/webhooks/1/secret/slack", "slack"],
  ["https://ptb.discordapp.com/api/webhooks/1/secret", "discord"],
  ["https://chat.example.com/api/v10/webhooks/1/secret", "discord"],
  ["https://example.com/api/webhooks/deploys/secret", "plain"],
  ["https://hooks.slack.com.example.com/discord.com", "plain"],
])("takes %s for a %s webhook", (address, shape) => {
  const url = new URL(address);
  expect(isSlack(url) ? "slack" : isDiscord(url) ? "discord" : "plain").toBe(shape);
});
