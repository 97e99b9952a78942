// File bytes to safe HTML. The parsers load only in the thread, so this module is light to import.
import { formatBytes, plural } from "../model/text/format.ts";
import type { Urgency } from "../runtime/flights.ts";
import type { Pool, Task as PoolTask } from "../runtime/pool.ts";
import { WorkerOutOfMemory, WorkerTimeout } from "../runtime/thread.ts";
import { decodeText, looksBinary } from "./decode.ts";
import type { Document, Origin, Task } from "./document.ts";
import { escapeText } from "./escape.ts";
import { isMarkdown } from "./find.ts";
import { languageOfFile } from "./languages.ts";

export type Rendered = ({ status: "rendered" } & Document) | { status: "refused"; reason: string };

export type Highlighted = { status: "text"; lines: string[] } | { status: "binary" };

export interface Renderer {
  /** Renders Markdown as GitHub would, and any other format as plain text. */
  render(input: Origin & { bytes: Uint8Array }, urgency?: Urgency): Promise<Rendered>;
  /** One balanced string of HTML a line. Text that is too long or slow to colour comes back escaped. */
  highlight(input: { path: string; bytes: Uint8Array }, urgency?: Urgency): Promise<Highlighted>;
  /** Starts the thread and keeps it, since a new one takes longer than a page's requests to the registry. */
  keepReady(): void;
}

/** Read generously, so that a file of 2 MB passes whichever way its author counts. */
export const MAX_README_BYTES = 2 * 1024 * 1024;
const MAX_HIGHLIGHT_LENGTH = 500_000;

const refused = (reason: string): Rendered => ({ status: "refused", reason });

function plainText(text: string): Rendered {
  const html = text.trim() ? `<pre class="plain" tabindex="0">${escapeText(text)}</pre>` : "";
  return { status: "rendered", html, headings: [] };
}

const isPastLimit = (error: unknown): boolean =>
  error instanceof WorkerTimeout || error instanceof WorkerOutOfMemory;

export function createRenderer(pool: Pool, { timeoutMs = 5000 }: { timeoutMs?: number } = {}): Renderer {
  const poolTask: PoolTask<Task, unknown> = {
    worker: "readme-worker",
    beside: import.meta.url,
    timeoutMs,
    memoryMb: 512,
  };
  const run = (task: Task, urgency?: Urgency): Promise<unknown> =>
    pool.run(poolTask, task, { bytes: task.text.length, urgency });
  const timeLimit = timeoutMs % 1000 ? `${timeoutMs} ms` : plural(timeoutMs / 1000, "second");

  async function colour(path: string, text: string, urgency?: Urgency): Promise<string[] | null> {
    if (text.length > MAX_HIGHLIGHT_LENGTH || !languageOfFile(path, text)) return null;
    try {
      return (await run({ kind: "highlight", path, text }, urgency)) as string[] | null;
    } catch (error) {
      if (isPastLimit(error)) return null;
      throw error;
    }
  }

  return {
    async render({ bytes, ...origin }, urgency): Promise<Rendered> {
      if (bytes.length > MAX_README_BYTES) {
        return refused(
          `This file is too large to show: the limit is 2 MB, and it is ${formatBytes(bytes.length)}.`,
        );
      }
      const text = decodeText(bytes);
      if (looksBinary(text)) return refused("This file is not text, so it cannot be shown.");
      if (!isMarkdown(origin.path)) return plainText(text);
      try {
        const document = await run({ kind: "markdown", text, origin }, urgency);
        return document ? { status: "rendered", ...(document as Document) } : plainText(text);
      } catch (error) {
        if (error instanceof WorkerOutOfMemory)
          return refused("This file is too complex to show: it took too much memory to render.");
        if (!(error instanceof WorkerTimeout)) throw error;
        return refused(`This file is too complex to show: it took over ${timeLimit} to render.`);
      }
    },

    async highlight({ path, bytes }, urgency): Promise<Highlighted> {
      const text = decodeText(bytes).replace(/\n$/, "");
      if (looksBinary(text)) return { status: "binary" };
      return { status: "text", lines: (await colour(path, text, urgency)) ?? escapeText(text).split("\n") };
    },

    keepReady: () => pool.keepReady(poolTask),
  };
}
