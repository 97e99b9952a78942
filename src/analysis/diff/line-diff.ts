// Which lines two texts share, and the hunks of a unified diff.
import { diffArrays } from "diff";

/** Myers's algorithm takes time by the square of the edits. Past this many, the diff is right but not the shortest. */
const MAX_EDITS = 2000;
const CONTEXT_LINES = 3;

/** Each line keeps its end, so that a last line without one differs from the same line with one. */
export function splitLines(text: string): string[] {
  const lines: string[] = [];
  for (let start = 0; start < text.length; ) {
    const end = text.indexOf("\n", start) + 1 || text.length;
    lines.push(text.slice(start, end));
    start = end;
  }
  return lines;
}

/** A line that the other text has too: its position, and a number that stands for its text. */
interface Token {
  at: number;
  id: number;
}

type Match = [from: number, to: number];

/** Lines that only one side has can match nothing, and leaving them out makes a rewrite cheap. */
function sharedTokens(from: readonly string[], to: readonly string[]): [Token[], Token[]] {
  const ids = new Map(from.map((line, at) => [line, at]));
  const ofTo = to.map((line, at) => ({ at, id: ids.get(line) ?? -1 })).filter(({ id }) => id >= 0);
  const shared = new Set(ofTo.map(({ id }) => id));
  return [from.map((line, at) => ({ at, id: ids.get(line) ?? -1 })).filter(({ id }) => shared.has(id)), ofTo];
}

function shortestMatches(from: Token[], to: Token[], maxEditLength: number): Match[] | null {
  const idsOf = (tokens: Token[]): number[] => tokens.map(({ id }) => id);
  const parts = diffArrays(idsOf(from), idsOf(to), { maxEditLength });
  if (!parts) return null;
  const matches: Match[] = [];
  let [left, right] = [0, 0];
  for (const { added, removed, count } of parts) {
    for (let step = 0; !added && !removed && step < count; step++)
      matches.push([from[left + step]?.at ?? 0, to[right + step]?.at ?? 0]);
    if (!added) left += count;
    if (!removed) right += count;
  }
  return matches;
}

/** The index of each line that occurs once, and -1 for the others. */
function uniqueIndexes(tokens: readonly Token[]): Map<number, number> {
  const indexes = new Map<number, number>();
  for (const [index, { id }] of tokens.entries()) indexes.set(id, indexes.has(id) ? -1 : index);
  return indexes;
}

/** The patience method: the longest run, in order on both sides, of lines that each side has once. */
function anchorsOf(from: readonly Token[], to: readonly Token[]): Match[] {
  type Link = { match: Match; previous: Link | undefined };
  const inTo = uniqueIndexes(to);
  const piles: Link[] = [];
  for (const [id, left] of uniqueIndexes(from)) {
    const right = inTo.get(id) ?? -1;
    if (left < 0 || right < 0) continue;
    let [low, high] = [0, piles.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((piles[middle]?.match[1] ?? 0) < right) low = middle + 1;
      else high = middle;
    }
    piles[low] = { match: [left, right], previous: piles[low - 1] };
  }
  const anchors: Match[] = [];
  for (let link = piles.at(-1); link; link = link.previous) anchors.push(link.match);
  return anchors.reverse();
}

function patientMatches(from: Token[], to: Token[]): Match[] {
  const anchors = anchorsOf(from, to);
  const starts: Match[] = [[0, 0], ...anchors];
  return starts.flatMap(([left, right], index) => {
    const [leftEnd, rightEnd] = anchors[index] ?? [from.length, to.length];
    const [a, b] = [from.slice(left, leftEnd), to.slice(right, rightEnd)];
    const anchor: Match[] = index > 0 && a[0] && b[0] ? [[a[0].at, b[0].at]] : [];
    return shortestMatches(a, b, MAX_EDITS / 10) ?? anchor;
  });
}

/** Lines `from` up to `fromEnd` give way to lines `to` up to `toEnd`, counted from 0. */
export interface Edit {
  from: number;
  fromEnd: number;
  to: number;
  toEnd: number;
}

export function diffLines(from: readonly string[], to: readonly string[]): Edit[] {
  const shorter = Math.min(from.length, to.length);
  let [head, tail] = [0, 0];
  while (head < shorter && from[head] === to[head]) head++;
  while (head + tail < shorter && from.at(-1 - tail) === to.at(-1 - tail)) tail++;
  const [a, b] = [from.slice(head, from.length - tail), to.slice(head, to.length - tail)];
  const tokens = sharedTokens(a, b);
  const matches = shortestMatches(...tokens, MAX_EDITS) ?? patientMatches(...tokens);
  matches.push([a.length, b.length]);
  const edits: Edit[] = [];
  let [left, right] = [0, 0];
  for (const [nextLeft, nextRight] of matches) {
    if (nextLeft > left || nextRight > right)
      edits.push({ from: head + left, fromEnd: head + nextLeft, to: head + right, toEnd: head + nextRight });
    [left, right] = [nextLeft + 1, nextRight + 1];
  }
  return edits;
}

/** `from` and `to` count the lines before it in each text. */
export interface HunkLine {
  sign: " " | "+" | "-";
  from: number;
  to: number;
}

/** The edits with the lines around them. Edits whose contexts touch share a hunk. */
export function hunksOf(edits: readonly Edit[], fromLength: number): HunkLine[][] {
  const hunks: HunkLine[][] = [];
  let hunk: HunkLine[] = [];
  let [from, to] = [0, 0];
  const keepUntil = (end: number): void => {
    while (from < end) hunk.push({ sign: " ", from: from++, to: to++ });
  };
  for (const edit of edits) {
    if (hunks.length === 0 || edit.from - from > 2 * CONTEXT_LINES) {
      if (hunks.length > 0) keepUntil(from + CONTEXT_LINES);
      const lead = Math.min(CONTEXT_LINES, edit.from);
      [from, to, hunk] = [edit.from - lead, edit.to - lead, []];
      hunks.push(hunk);
    }
    keepUntil(edit.from);
    while (from < edit.fromEnd) hunk.push({ sign: "-", from: from++, to });
    while (to < edit.toEnd) hunk.push({ sign: "+", from, to: to++ });
  }
  if (hunks.length > 0) keepUntil(Math.min(from + CONTEXT_LINES, fromLength));
  return hunks;
}
