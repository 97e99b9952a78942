// Cuts one huge JSON object or array into its members as it streams, each with its line.
// Streaming JSON parsers do not count lines; the members themselves are left to `JSON.parse`.
import { InputError, quote } from "../../model/input-error.ts";
import { countLineEnds } from "../text/decode.ts";
import { MAX_ROW_LENGTH, rowTooLong } from "../text/text-file.ts";

/** An array's element or an object's `"key": value`, not yet parsed. */
export interface Member {
  line: number;
  text: string;
}

/** Finds the outer brackets, and the commas directly inside them. */
class Scanner {
  private depth = 0;
  private inString = false;
  private escaped = false;

  /** The place of the next such mark from `from`, or -1 once the piece is used up. */
  next(piece: string, from: number): number {
    for (let at = from; at < piece.length; at++) {
      const char = piece[at];
      if (this.inString) {
        // No string spans lines, so a missing quote spoils only its own member.
        this.inString = this.escaped || (char !== '"' && char !== "\n");
        this.escaped = !this.escaped && char === "\\";
      } else if (char === '"') this.inString = true;
      else if (char === "{" || char === "[") {
        if (++this.depth === 1) return at;
      } else if (char === "}" || char === "]") {
        if (--this.depth === 0) return at;
      } else if (char === "," && this.depth === 1) return at;
    }
    return -1;
  }
}

/** `text` must start with a bracket, after any white space. */
export async function* splitMembers(text: AsyncIterable<string>): AsyncIterable<Member[]> {
  const scanner = new Scanner();
  let line = 1;
  let pending = "";
  let closed = false;

  function take(): Member[] {
    const start = line + countLineEnds(pending.slice(0, pending.length - pending.trimStart().length));
    const member = { line: start, text: pending.trim() };
    line += countLineEnds(pending);
    pending = "";
    return member.text ? [member] : [];
  }

  for await (const piece of text) {
    const members: Member[] = [];
    let from = 0;
    while (!closed) {
      const mark = scanner.next(piece, from);
      if (mark === -1) break;
      pending += piece.slice(from, mark);
      members.push(...take());
      closed = piece[mark] === "}" || piece[mark] === "]";
      from = mark + 1;
    }
    pending += piece.slice(from);
    yield members;
    const [stray] = closed || pending.length > MAX_ROW_LENGTH ? take() : [];
    if (stray && !closed)
      throw rowTooLong(stray.line, "Close its brackets, and put the packages at the top level.");
    if (stray) {
      throw new InputError(
        `Line ${stray.line}: ${quote(stray.text)} follows the closing bracket. Remove it, or write one object a line.`,
      );
    }
  }
  if (closed) return;
  const last = take();
  yield last;
  throw new InputError(
    `Line ${last[0]?.line ?? line}: the JSON ends too early. Close its brackets, or copy it again in full.`,
  );
}
