// Makes text from a package harmless in a post: it can mention nobody, tag nothing and link nowhere.
import { plainLine } from "../../model/text/text.ts";

const BREAK = "\u200b";

/** A zero-width space after each of these ends the mention, tag or link that it would begin. */
const TRIGGERS = [
  /[@＠﹫#＃﹟$＄﹩](?=\S)/, // mentions, hashtags and cashtags
  /[:<](?=\S)/, // URL schemes, and the chat services' <!channel>
  /\.(?=[^\s\d.])/, // bare domains such as socket.io
  /(?<=\d\.\d{1,3}\.\d{1,3})\.(?=\d)/, // IP addresses
  /[Ww]{3}(?=\.)/, // Markdown links whatever follows www.
  /\](?=[([])/, // Markdown links
  /&(?=\w+;)/, // entities, which Markdown would turn into any of the above
];
const TRIGGER = new RegExp(TRIGGERS.map(({ source }) => source).join("|"), "g");

/** Reads the same as `text`, but no network finds a mention, tag or link in it. */
export const neutralize = (text: string): string => text.replace(TRIGGER, `$&${BREAK}`);

/** Without control characters, direction overrides, or the characters that X refuses. */
export const oneLine = (text: string): string =>
  plainLine(text.replace(/[\p{Bidi_Control}\p{Noncharacter_Code_Point}\u200b]/gu, "")).normalize("NFC");

export const percentEncode = (character: string): string =>
  `%${character.charCodeAt(0).toString(16).toUpperCase()}`;

/**
 * The same address, spelt so that a network takes all of it as one link. Mastodon would read the scope in
 * `/pkg:@scope/name` as a mention, and every network leaves closing punctuation out of a link.
 */
export function inertUrl(address: string): string {
  const { origin, pathname, search } = new URL(address);
  return origin + (pathname + search).replace(/[@$!*'()[\]|~^]|[._,:;-]$/g, percentEncode);
}
