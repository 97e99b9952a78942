// Lays a post out as text that fits a network.

import { formatCompact, formatCount, plural } from "../../model/text/format.ts";
import type { AlertPost, DigestPost, PackagePost, Post } from "./destination.ts";
import { digestSubject } from "./destination.ts";
import { mostThatFit, shorten, shortenToFit } from "./graphemes.ts";
import { oneLine } from "./inert-text.ts";

/** How one network wants its text. */
export interface TextRules {
  fits(text: string): boolean;
  /** Applied to everything that comes from a package or an account. */
  escape(text: string): string;
  /** The post's last line, or null for no link. */
  link(url: string): string | null;
  bold?(text: string): string;
}

const HEADINGS: Record<PackagePost["kind"], string> = {
  popular: "🔥 Popular",
  newest: "✨ Just published",
  random: "🎲 Random pick",
};

// In graphemes.
const MOST_FIELD = 400;
const LEAST_NAME = 40;

// In UTF-16 units, since one grapheme can be of any size.
const MOST_READ = 4000;
const MOST_VERSION = 40;

function field(text: string): string {
  const start = shortenToFit(text.slice(0, MOST_READ + 1), ({ length }) => length <= MOST_READ);
  return shorten(oneLine(start), MOST_FIELD);
}

const versionOf = ({ version }: PackagePost): string =>
  shortenToFit(field(version), ({ length }) => length <= MOST_VERSION);

/** A description as one short line. Its addresses will not be links, so they lose their `https://`. */
export const summaryOf = (description: string): string =>
  field(description).replace(/\bhttps?:\/\/(?:www\.)?(?=\w)/gi, "");

/** `name 1.2.3` */
export const titleOf = (post: PackagePost): string => `${field(post.name)} ${versionOf(post)}`;

function downloadsLine(count: number | null): string | null {
  if (count === null) return null;
  return `📈 ${count < 1000 ? plural(count, "download") : `${formatCompact(count)} downloads`} a month`;
}

const joinPresent = (parts: (string | null)[], separator: string): string =>
  parts.filter(Boolean).join(separator);

/** To fit, the description gives way first, then the end of a long name, then the link. */
export function packageText(post: PackagePost, rules: TextRules): string {
  const version = rules.escape(versionOf(post));
  const layOut = (name: string, summary: string, link: string | null): string => {
    const title = `${rules.escape(name)} ${version}`.trim();
    const heading = `${HEADINGS[post.kind]}: ${rules.bold?.(title) ?? title}`;
    const footer = joinPresent(
      [joinPresent([downloadsLine(post.monthlyDownloads), post.downloadsAsOf ?? null], " "), link],
      "\n",
    );
    return joinPresent([heading, rules.escape(summary), footer], "\n\n");
  };

  const wholeName = field(post.name);
  const wantedLink = rules.link(post.url);
  const link = rules.fits(layOut(shorten(wholeName, LEAST_NAME), "", wantedLink)) ? wantedLink : null;
  const name = shortenToFit(wholeName, (name) => rules.fits(layOut(name, "", link)));
  const summary = shortenToFit(summaryOf(post.description), (text) => rules.fits(layOut(name, text, link)));
  return layOut(name, summary, link);
}

function headingOf(post: DigestPost | AlertPost, rules: TextRules): string {
  if (post.type === "alert") return `🚨 ${rules.bold?.("Alert") ?? "Alert"}`;
  const account = rules.escape(digestSubject(post.account && field(post.account.replace(/^@/, ""))));
  return `📬 This week for ${rules.bold?.(account) ?? account}`;
}

/** Lines that do not fit are left out whole, and counted. */
function digestText(digest: DigestPost | AlertPost, rules: TextRules): string {
  const heading = headingOf(digest, rules);
  const lines = digest.lines.map((line) => `• ${rules.escape(field(line))}`);
  const layOut = (count: number): string => {
    const rest = count < lines.length ? `…and ${formatCount(lines.length - count)} more` : null;
    const body = joinPresent([...lines.slice(0, count), rest], "\n") || "Nothing changed.";
    return joinPresent([heading, body, rules.link(digest.url)], "\n\n");
  };
  const whole = layOut(lines.length);
  return rules.fits(whole) ? whole : layOut(mostThatFit(lines.length, (count) => rules.fits(layOut(count))));
}

export const postText = (content: Post["content"], rules: TextRules): string =>
  content.type === "package" ? packageText(content, rules) : digestText(content, rules);
