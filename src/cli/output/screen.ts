// The two streams: answers go to stdout, and everything about them to stderr.
import { wrapped } from "./layout.ts";
import { paint, wantsColour } from "./paint.ts";
import { type Line, type Text, warn } from "./text.ts";

const NARROWEST = 30;

/** A pipe has no width, so nothing in it is cut or wrapped, unless COLUMNS asks for that. */
export function columnsOf(stream: NodeJS.WriteStream): number {
  const columns = (stream.isTTY && stream.columns) || Number.parseInt(process.env.COLUMNS ?? "", 10);
  return columns > 0 ? Math.max(columns, NARROWEST) : Number.POSITIVE_INFINITY;
}

export type View = (width: number) => Line[];

function draw(stream: NodeJS.WriteStream, view: View): void {
  const colour = wantsColour(stream);
  const lines = view(columnsOf(stream)).map((line) => `${paint(line, colour)}\n`);
  stream.write(lines.join(""));
}

// JSON.stringify lets these through, and a terminal may act on them.
const RAW_IN_JSON = /[\u007f-\u009f\u202a-\u202e\u2066-\u2069]/g;

const toJson = (value: unknown): string =>
  JSON.stringify(value, null, 2).replace(
    RAW_IN_JSON,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

/** Prints a command's answer: as it is with `--json`, or else through its view. */
export function present({ json }: { json?: boolean }, answer: unknown, view: View): void {
  if (json) process.stdout.write(`${toJson(answer)}\n`);
  else draw(process.stdout, view);
}

export const paragraphs =
  (...texts: Text[]): View =>
  (width) =>
    texts.flatMap((text) => wrapped(text, width));

export const printStatus = (...texts: Text[]): void => draw(process.stderr, paragraphs(...texts));

export const printWarning = (text: Text): void => printStatus(warn(text));
