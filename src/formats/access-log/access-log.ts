// Reads the tarball downloads out of a registry's access log.
import { hash } from "node:crypto";
import type { Day } from "../../model/day.ts";
import { InputError, quote } from "../../model/input-error.ts";
import type { PackageName } from "../../model/package/names.ts";
import { type OnProgress, readText, splitLines } from "../text/text-file.ts";
import { type LoggedReply, parseLogLine, parseTarballUrl } from "./log-line.ts";

export interface LoggedDownload {
  /** The same for this download in every log that holds it, and different for every other download. */
  id: string;
  name: PackageName;
  version: string;
  day: Day;
}

/** The counts are this batch's own. Blank lines are not counted. */
export interface AccessLogBatch {
  downloads: LoggedDownload[];
  lines: number;
  unreadable: number;
}

const BATCH_LINES = 5000;
const ID_LENGTH = 16;

/** Identical lines share a second, so they stand close together and older ones can be forgotten. */
const REMEMBERED_REQUESTS = 50_000;

const shortHash = (text: string): string => hash("sha256", text, "base64url").slice(0, ID_LENGTH);

/** Gives each request an id, numbering identical ones in the order of the log. */
function createIdGenerator(): (identity: string) => string {
  let recent = new Map<string, number>();
  let older = new Map<string, number>();
  return (identity) => {
    const id = shortHash(identity);
    const earlier = recent.get(id) ?? older.get(id) ?? 0;
    if (recent.size >= REMEMBERED_REQUESTS) [older, recent] = [recent, new Map()];
    recent.set(id, earlier + 1);
    return earlier === 0 ? id : shortHash(`${id} ${earlier}`);
  };
}

function toDownload(reply: LoggedReply, idOf: (identity: string) => string): LoggedDownload | null {
  const tarball = reply.served ? parseTarballUrl(reply.url) : null;
  return tarball && { id: idOf(reply.identity), ...tarball, day: reply.instant.slice(0, 10) as Day };
}

function assertHasDownloads(kinds: ReadonlySet<string>, first: { line: number; text: string } | null): void {
  if (!first) throw new InputError("The file is empty. Name a log that holds requests.");
  if (kinds.size === 0) {
    throw new InputError(
      `Line ${first.line}: ${quote(first.text)} is not from a known access log, and neither is any other line. Use Verdaccio's log with "format: json", or nginx's combined format.`,
    );
  }
  if (kinds.has("arrival") && !kinds.has("reply")) {
    throw new InputError(
      `The log shows requests, but not how they ended. Set Verdaccio's log to "level: http".`,
    );
  }
}

/** Streams a log's successful tarball downloads in batches. Throws if no line at all is recognised. */
export async function* readAccessLog(path: string, onProgress?: OnProgress): AsyncIterable<AccessLogBatch> {
  const idOf = createIdGenerator();
  const kinds = new Set<string>();
  let firstSeen: { line: number; text: string } | null = null;
  let batch: AccessLogBatch = { downloads: [], lines: 0, unreadable: 0 };
  for await (const { first, lines } of splitLines(readText(path, { onProgress }))) {
    for (const [index, raw] of lines.entries()) {
      // Rotation by copy and truncate can leave zero bytes before the next line.
      const text = raw.replaceAll("\0", "").trim();
      if (text === "") continue;
      firstSeen ??= { line: first + index, text };
      const entry = parseLogLine(text);
      batch.lines++;
      if (entry) kinds.add(entry.kind);
      else batch.unreadable++;
      const download = entry?.kind === "reply" ? toDownload(entry, idOf) : null;
      if (download) batch.downloads.push(download);
    }
    if (batch.lines < BATCH_LINES) continue;
    yield batch;
    batch = { downloads: [], lines: 0, unreadable: 0 };
  }
  assertHasDownloads(kinds, firstSeen);
  if (batch.lines > 0) yield batch;
}
