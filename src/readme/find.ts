// Picks a package's README and changelog from its file list, however the author named them.

const MARKDOWN = /^(?:md|markdown|mdown|mdwn|mkd|mkdn|mkdown|mdx|rmd|ronn|litcoffee)$/;
const OTHER_PROSE =
  /^(?:txt|text|rst|rest|adoc|asciidoc|asc|org|textile|rdoc|pod|creole|wiki|mediawiki|1st)$/;
const FOLDERS = ["", ".github", "docs", "doc"];
const README_NAMES = [/^read[-_ ]?me/];
const CHANGELOG_NAMES = [
  /^change[-_ ]?logs?/,
  /^changes/,
  /^history/,
  /^release[-_ ]?notes/,
  /^releases/,
  /^news/,
];

function split(path: string): { folder: string; name: string; ending: string } {
  const lower = path.toLowerCase();
  const slash = lower.lastIndexOf("/");
  const name = lower.slice(slash + 1);
  return { folder: lower.slice(0, Math.max(slash, 0)), name, ending: /\.([^.]+)$/.exec(name)?.[1] ?? "" };
}

export const isMarkdown = (path: string): boolean => MARKDOWN.test(split(path).ending);

/** Lower is better; -1 is not a document, such as `history.js`. */
const formatRank = (ending: string): number =>
  [MARKDOWN, OTHER_PROSE, /^$/, /^html?$/].findIndex((format) => format.test(ending));

/** Ranks what stands between name and ending: nothing, then English, then anything else (`.zh-CN`, `-v2`). */
const suffixRank = (suffix: string): number =>
  [/^$/, /^[-_. ]en(?:[-_][a-z]{2})?$/, /^[-_. ]/].findIndex((kind) => kind.test(suffix));

function rank(path: string, names: readonly RegExp[]): number | null {
  const { folder, name, ending } = split(path);
  const nameRank = names.findIndex((pattern) => pattern.test(name));
  const pattern = names[nameRank];
  if (!pattern) return null;
  const suffix = name.slice(0, ending ? -ending.length - 1 : undefined).replace(pattern, "");
  const ranks = [FOLDERS.indexOf(folder), suffixRank(suffix), nameRank, formatRank(ending)];
  return ranks.includes(-1) ? null : ranks.reduce((total, digit) => total * 10 + digit);
}

function pick(paths: readonly string[], names: readonly RegExp[]): string | null {
  const candidates = paths.flatMap((path) => {
    const score = rank(path, names);
    return score === null ? [] : [{ path, score }];
  });
  candidates.sort((a, b) => a.score - b.score || (a.path < b.path ? -1 : 1));
  return candidates[0]?.path ?? null;
}

/** A path is a candidate on its own merits, so `pickReadme([path])` tells whether a file is worth keeping. */
export const pickReadme = (paths: readonly string[]): string | null => pick(paths, README_NAMES);

export const pickChangelog = (paths: readonly string[]): string | null => pick(paths, CHANGELOG_NAMES);
