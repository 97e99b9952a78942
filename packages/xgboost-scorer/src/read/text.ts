// Turns bytes into text and lines: UTF-8, or UTF-16 where a byte-order mark says so.

const MARK_LENGTH = 2;

export const MAX_LINE_LENGTH = 2 ** 26;

function decoderFor([first, second]: Uint8Array, fatal: boolean): TextDecoder {
  if (first === 0x1f && second === 0x8b)
    throw new Error("The file is compressed with gzip. Unpack it first.");
  if (first === 0xff && second === 0xfe) return new TextDecoder("utf-16le", { fatal });
  if (first === 0xfe && second === 0xff) return new TextDecoder("utf-16be", { fatal });
  return new TextDecoder("utf-8", { fatal });
}

/** Refuses bytes of another encoding: a garbled feature name would make its values count as missing. */
export function decodeText(bytes: Uint8Array): string {
  const decoder = decoderFor(bytes, true);
  try {
    return decoder.decode(bytes);
  } catch (cause) {
    if (!(cause instanceof TypeError)) throw cause;
    throw new Error(`The bytes are not ${decoder.encoding} text. Save the file as JSON in UTF-8.`, { cause });
  }
}

async function* decodeChunks(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let head: Uint8Array = new Uint8Array();
  for await (const chunk of chunks) {
    if (decoder) {
      yield decoder.decode(chunk, { stream: true });
      continue;
    }
    head = head.length === 0 ? chunk : new Uint8Array([...head, ...chunk]);
    if (head.length < MARK_LENGTH) continue;
    decoder = decoderFor(head, false);
    yield decoder.decode(head, { stream: true });
  }
  yield decoder ? decoder.decode() : new TextDecoder().decode(head);
}

/** Calls `onLine` for each line, counted from 1. A line ends with LF, CRLF or CR. */
export async function forEachLine(
  chunks: AsyncIterable<Uint8Array>,
  onLine: (line: string, lineNumber: number) => void,
): Promise<void> {
  let pending = "";
  let lineNumber = 1;
  let afterReturn = false;
  for await (const text of decodeChunks(chunks)) {
    if (text === "") continue;
    const pieces = (afterReturn && text.startsWith("\n") ? text.slice(1) : text).split(/\r\n?|\n/);
    afterReturn = text.endsWith("\r");
    for (const [index, piece] of pieces.entries()) {
      pending += piece;
      if (pending.length > MAX_LINE_LENGTH) {
        throw new Error(`Line ${lineNumber} is longer than ${MAX_LINE_LENGTH} characters.`);
      }
      if (index === pieces.length - 1) break;
      onLine(pending, lineNumber++);
      pending = "";
    }
  }
  if (pending !== "") onLine(pending, lineNumber);
}
