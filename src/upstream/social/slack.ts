// Slack's incoming webhooks, and servers that copy them.
import type { Post } from "./destination.ts";
import { inertUrl, neutralize } from "./inert-text.ts";
import { postText } from "./post-text.ts";

/** Slack splits a longer message in two. */
const MOST_CHARACTERS = 4000;

/** Discord takes Slack's shape at a webhook's address plus `/slack`. */
export const isSlack = ({ hostname, pathname }: URL): boolean =>
  /^hooks\.slack(-gov)?\.com$/.test(hostname) ||
  /\/services(\/[^/]+){3}\/?$|\/webhooks\/\d+\/[^/]+\/slack\/?$/.test(pathname);

const withEntities = (text: string): string =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

export function slackMessage({ content }: Post): { text: string; unfurl_links: boolean } {
  const text = postText(content, {
    fits: (text) => text.length <= MOST_CHARACTERS,
    escape: (text) => withEntities(neutralize(text)),
    link: (url) => withEntities(inertUrl(url)),
    bold: (text) => `*${text}*`,
  });
  return { text, unfurl_links: true };
}
