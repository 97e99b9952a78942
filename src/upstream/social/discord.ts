// Discord's webhooks, and servers that copy them.
import type { Post } from "./destination.ts";
import { inertUrl, neutralize } from "./inert-text.ts";
import { postText } from "./post-text.ts";

const MOST_CHARACTERS = 2000;

export const isDiscord = ({ hostname, pathname }: URL): boolean =>
  /(^|\.)discord(app)?\.com$/.test(hostname) || /\/api(\/v\d+)?\/webhooks\/\d+\/[^/]+\/?$/.test(pathname);

const escapeMarkdown = (text: string): string => text.replace(/[\\*_~`|<>[\]]|^[#-]/g, "\\$&");

export function discordMessage(post: Post): { content: string; allowed_mentions: { parse: [] } } {
  const content = postText(post.content, {
    fits: (text) => text.length <= MOST_CHARACTERS,
    escape: (text) => escapeMarkdown(neutralize(text)),
    link: inertUrl,
    bold: (text) => `**${text}**`,
  });
  return { content, allowed_mentions: { parse: [] } };
}
