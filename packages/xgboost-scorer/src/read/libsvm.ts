// Reads LibSVM lines, `label id:value …`, one at a time.
import { describe } from "../model/expect.ts";
import { parseNumber } from "./number.ts";
import { forEachLine } from "./text.ts";

interface Layout {
  namesById: Record<string, string>;
  /** The features wanted, in the order wanted. */
  inputs: string[];
}

/** Calls `onRow` with each line's values, NaN where missing. The array is reused for the next line. */
export async function readLibsvm(
  chunks: AsyncIterable<Uint8Array>,
  layout: Layout,
  onRow: (values: Float32Array) => void,
): Promise<void> {
  const positions = positionsById(layout);
  const values = new Float32Array(layout.inputs.length);
  await forEachLine(chunks, (line, lineNumber) => {
    const comment = line.indexOf("#");
    const [label, ...pairs] = (comment < 0 ? line : line.slice(0, comment)).trim().split(/\s+/);
    if (!label) return;
    if (pairs.length === 0) checkLoneLabel(label, lineNumber);
    values.fill(Number.NaN);
    for (const pair of pairs) {
      if (pair.startsWith("qid:")) continue;
      const [id, value] = parsePair(pair) ?? refuse(lineNumber, "id:value", pair);
      const position = positions.get(id);
      if (position !== undefined) values[position] = value;
    }
    onRow(values);
  });
}

function positionsById({ namesById, inputs }: Layout): Map<number, number | undefined> {
  const positions = new Map(inputs.map((name, position) => [name, position]));
  return new Map(Object.entries(namesById).map(([id, name]) => [Number(id), positions.get(name)]));
}

function parsePair(pair: string): [id: number, value: number] | undefined {
  if (!/^\d+:/.test(pair)) return undefined;
  const colon = pair.indexOf(":");
  const value = parseNumber(pair.slice(colon + 1));
  return value === undefined ? undefined : [Number(pair.slice(0, colon)), value];
}

// Each line of a CSV file is one word, and would otherwise score as a row with every value missing.
function checkLoneLabel(label: string, lineNumber: number): void {
  const labelAndWeight = label.split(":", 3);
  if (labelAndWeight.length > 2 || labelAndWeight.some((part) => parseNumber(part) === undefined)) {
    refuse(lineNumber, "a label and then id:value pairs", label);
  }
}

function refuse(lineNumber: number, expected: string, found: string): never {
  throw new Error(
    `Not valid LibSVM on line ${lineNumber}: expected ${expected}, but found ${describe(found)}.`,
  );
}
