// Orders candidates: the exact name first, then a blend of text match and popularity.
import { highestFirst, type IndexEntry, monthOf } from "../summary.ts";
import type { SearchSort } from "./options.ts";
import { squash, stemsOf, withoutScope } from "./terms.ts";

export interface Candidate {
  entry: IndexEntry;
  /** Its name is one slip away from the query. */
  misspelt?: boolean;
  /** Its place in a registry's own results, from 0. */
  registryRank?: number;
}

function textMatch({ entry, misspelt, registryRank }: Candidate, key: string, stems: string[]): number {
  const nameKey = squash(entry.name);
  const inName = stemsOf(entry.name);
  const inText = stemsOf(`${entry.description ?? ""} ${entry.keywords.join(" ")}`);
  const credit = (word: string): number => (inName.includes(word) ? 1 : inText.includes(word) ? 0.9 : 0);
  const covered = stems.reduce((sum, word) => sum + credit(word), 0) / (stems.length || 1);
  return Math.max(
    nameKey === key ? 1.5 : 0,
    nameKey.startsWith(key) ? 1.1 : squash(withoutScope(entry.name)).startsWith(key) ? 0.9 : 0,
    covered ** 2,
    misspelt ? 0.9 : 0,
    registryRank === undefined ? 0.2 : 0.5 - registryRank / 1000,
  );
}

export function rank(candidates: readonly Candidate[], text: string, sort: SearchSort): IndexEntry[] {
  const [key, stems] = [squash(text), stemsOf(text)];
  const scored = candidates.map((candidate) => {
    const { entry } = candidate;
    const exact = entry.name === text ? 2000 : entry.name.toLowerCase() === text.toLowerCase() ? 1000 : 0;
    const standing = entry.deprecated || entry.placeholder ? 0.5 : 1;
    const relevance =
      exact + standing * textMatch(candidate, key, stems) * (2 + Math.log10(1 + (monthOf(entry) ?? 0)));
    const value = { relevance, downloads: monthOf(entry), growth: entry.growth, published: entry.published }[
      sort
    ];
    return { name: entry.name, entry, value };
  });
  return scored.sort(highestFirst(({ value }) => value)).map(({ entry }) => entry);
}
