// Splits a changelog into the notes of each version, however its headings are written.

export interface ChangelogSection {
  version: string;
  text: string;
}

const MAX_HEADING_LENGTH = 400;
const VERSION = /(?<![\w.])v?(\d+\.\d+(?:\.\d+)?(?:-[0-9A-Za-z]+(?:[.-][0-9A-Za-z]+)*)?)(?![\w]|\.\d)/gi;
/** What may stand before the version in a heading: a label, a package's name or a date. */
const LEAD =
  /^[^a-z]*(?:[a-z]+\.? \d+,? \d{4}[^a-z]*)?(?:(?:version|release|tag)s?[^a-z]*|[@\w/.-]+[@ ]+)?$/i;
const LINK_DEFINITION = /^ {0,3}\[([^\]]+)\]:\s*\S/;
const FENCE = /^ {0,3}(`{3,}|~{3,})/;
/** Without marks, a heading is a line that starts with the version, or with a date or label and then it. */
const PLAIN_HEADING =
  /^(?:[*-] )?(?:\*\*|__|\[)?(?:\d{4}[-./]\d\d[-./]\d\d[ ,:-]+)?(?:version |release )?v?\d+\.\d+/i;

interface Heading {
  at: number;
  /** The line at which its text starts. */
  body: number;
  /** 7 for a line with no heading marks. */
  level: number;
  version: string | null;
}

function versionIn(heading: string): string | null {
  const words = heading
    .replace(/\]\([^)]*\)|<[^>]*>/g, "")
    .replace(/\b(?:19|20)\d\d\.\d\d\.\d\d,(?= )/, "")
    .trim();
  const [match] = words.matchAll(VERSION);
  if (!match?.[1] || !LEAD.test(words.slice(0, match.index))) return null;
  return match[1].replace(/^(\d+\.\d+)(?=$|-)/, "$1.0");
}

function headingAt(lines: readonly string[], at: number): Heading | null {
  const line = lines[at] ?? "";
  if (line.length > MAX_HEADING_LENGTH || !line.trim()) return null;
  const hashes = /^ {0,3}(#{1,6})(?!#)/.exec(line)?.[1];
  if (hashes) return { at, body: at + 1, level: hashes.length, version: versionIn(line) };
  const underline = /^(={3,}|-{3,})\s*$/.exec(lines[at + 1] ?? "")?.[1];
  if (underline && !/^\s*[*-] /.test(line))
    return { at, body: at + 2, level: underline.startsWith("=") ? 1 : 2, version: versionIn(line) };
  const version = PLAIN_HEADING.test(line) ? versionIn(line) : null;
  // Such a line may hold the note too: `1.2.0 Faster start`.
  return version ? { at, body: at, level: 7, version } : null;
}

function headingsOf(lines: readonly string[]): Heading[] {
  const headings: Heading[] = [];
  let fence: string | undefined;
  for (const [at, line] of lines.entries()) {
    const mark = FENCE.exec(line)?.[1];
    if (fence) fence = mark?.startsWith(fence) ? undefined : fence;
    else if (mark && !line.includes("`", line.indexOf(mark) + mark.length)) fence = mark;
    else if (!LINK_DEFINITION.test(line)) {
      const heading = headingAt(lines, at);
      if (heading) headings.push(heading);
    }
  }
  return headings;
}

/**
 * The sections of the `wanted` versions, in the file's order. `isRelease` tells a version's heading from one
 * inside its notes, such as `### Node 18.0`.
 */
export function changelogSections(
  text: string,
  wanted: (version: string) => boolean,
  isRelease: (version: string) => boolean,
): ChangelogSection[] {
  const lines = text.split("\n");
  const versioned = headingsOf(lines).filter((heading) => heading.version !== null);
  const marked = versioned.filter(({ level }) => level < 7);
  const candidates = marked.some(({ version }) => isRelease(version ?? "")) ? marked : versioned;
  const levels = new Set(
    candidates.filter(({ version }) => isRelease(version ?? "")).map(({ level }) => level),
  );
  const starts = candidates.filter(({ level }) => levels.size === 0 || levels.has(level));
  const definitions = new Map(
    lines.flatMap((line) => {
      const label = LINK_DEFINITION.exec(line)?.[1];
      return label ? [[label.toLowerCase(), line] as const] : [];
    }),
  );
  const sections = new Map<string, string>();
  for (const [index, { version, body }] of starts.entries()) {
    if (version === null || !wanted(version)) continue;
    const own = lines.slice(body, starts[index + 1]?.at).filter((line) => !LINK_DEFINITION.test(line));
    const notes = own.join("\n").replace(/^\n+/, "").trimEnd();
    const labels = new Set(
      [...notes.matchAll(/\[([^[\]]+)\]/g)].map(([, label = ""]) => label.toLowerCase()),
    );
    const links = [...labels].flatMap((label) => definitions.get(label) ?? []);
    if (notes)
      sections.set(version, [sections.get(version), notes, links.join("\n")].filter(Boolean).join("\n\n"));
  }
  return [...sections].map(([version, notes]) => ({ version, text: notes }));
}
