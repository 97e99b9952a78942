// Turning what authors wrote into one safe line of plain text.
import { decodeHTMLStrict } from "entities/decode";

const MAX_DESCRIPTION = 500;

// A large packument has millions of names and ranges, and nearly all are tidy ASCII.
const MAY_NEED_TIDYING = /[^ -~]| {2}|^ | $/;

/** One line without control characters or the marks that reorder text. */
export function plainLine(text: string): string {
  if (!MAY_NEED_TIDYING.test(text)) return text;
  return text
    .toWellFormed()
    .replace(/[\u202a-\u202e\u2066-\u2069\ufffe\uffff]/g, "")
    .replace(/[\p{Cc}\s]+/gu, " ")
    .trim();
}

export const cutShort = (text: string, length: number): string =>
  text.length > length ? `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}…` : text;

// Only real formatting tags go: `Array<string>` and `<dialog>` are what the author meant to say.
const TAG_NAMES = "a|b|i|p|em|strong|code|br|hr|h[1-6]|div|span|img|picture|source|center|sup|sub|small|samp";
const TAG = new RegExp(`</?(?:${TAG_NAMES})(?:\\s[^<>]*(?:>|$)|/?>)`, "gi");

function withoutMarkup(text: string): string {
  const bare = text
    .replace(/<!--.*?(?:-->|$)/gs, "")
    .replace(TAG, (tag) => (/^<\/?(?:br|p|div|h\d)\b/i.test(tag) ? " " : ""))
    .replace(/!\[[^[\]]*\](?:\([^()]*(?:\)|$)|\[[^[\]]*\])/g, "")
    .replace(/\[([^[\]]*)\]\([^()]*(?:\)|$)/g, "$1")
    .replace(/\*\*([^*]+)\*\*/g, "$1");
  return decodeHTMLStrict(bare);
}

/** npm fills an absent description from the README, so HTML and Markdown are common. Code spans stay as written. */
export function cleanDescription(raw: string): string | null {
  const text = raw.slice(0, MAX_DESCRIPTION * 4);
  const parts = /[<&[*`]/.test(text)
    ? text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? part : withoutMarkup(part)))
    : [text];
  return cutShort(plainLine(parts.join("")), MAX_DESCRIPTION) || null;
}

/** `a, b and 3 more` */
export function listInWords(items: readonly string[], most = 3): string {
  const shown = items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : (shown[0] ?? "");
}
