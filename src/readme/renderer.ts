// File bytes to safe HTML. The parsers load only in the thread, so this module is light to import.
import { formatBytes, plural } from "../model/text/format.ts";
import { createTaskWorker, WorkerTimeout } from "../runtime/worker.ts";
import { decodeText, looksBinary } from "./decode.ts";
import type { Document, Origin, Task } from "./document.ts";
import { escapeText } from "./escape.ts";
import { isMarkdown } from "./find.ts";
import { languageOfFile } from "./languages.ts";

export type Rendered = ({ status: "rendered" } & Document) | { status: "refused"; reason: string };

export type Highlighted = { status: "text"; lines: string[] } | { status: "binary" };

export interface Renderer {
  /** Renders Markdown as GitHub would, and any other format as plain text. */
  render(input: Origin & { bytes: Uint8Array }): Promise<Rendered>;
  /** One balanced string of HTML a line. Text that is too long or slow to colour comes back escaped. */
  highlight(input: { path: string; bytes: Uint8Array }): Promise<Highlighted>;
  /** Starts the thread, to be ready by the time a tarball has arrived. */
  warm(): void;
  /** Starts the thread and keeps it, since a new one takes longer than a page's requests to the registry. */
  stayReady(): Promise<void>;
  close(): Promise<void>;
}

/** Read generously, so that a file of 2 MB passes whichever way its author counts. */
export const MAX_README_BYTES = 2 * 1024 * 1024;
const MAX_HIGHLIGHT_LENGTH = 500_000;

const refused = (reason: string): Rendered => ({ status: "refused", reason });

function plainText(text: string): Rendered {
  const html = text.trim() ? `<pre class="plain" tabindex="0">${escapeText(text)}</pre>` : "";
  return { status: "rendered", html, headings: [] };
}

export function createRenderer({ timeoutMs = 5000 }: { timeoutMs?: number } = {}): Renderer {
  const worker = createTaskWorker<Task, unknown>({
    name: "readme-worker",
    beside: import.meta.url,
    timeoutMs,
  });
  const timeLimit = timeoutMs % 1000 ? `${timeoutMs} ms` : plural(timeoutMs / 1000, "second");
  let warming: Promise<boolean> | undefined;

  /** Gives whether another turn would help. A thread that cannot start says so on the first real task. */
  function warm(): Promise<boolean> {
    warming ??= worker
      .run({ kind: "warm" })
      .then(Boolean, () => false)
      .finally(() => {
        warming = undefined;
      });
    return warming;
  }

  async function colour(path: string, text: string): Promise<string[] | null> {
    if (text.length > MAX_HIGHLIGHT_LENGTH || !languageOfFile(path, text)) return null;
    try {
      return (await worker.run({ kind: "highlight", path, text })) as string[] | null;
    } catch (error) {
      if (error instanceof WorkerTimeout) return null;
      throw error;
    }
  }

  return {
    async render({ bytes, path, repository, ref }): Promise<Rendered> {
      if (bytes.length > MAX_README_BYTES) {
        return refused(
          `This file is too large to show: the limit is 2 MB, and it is ${formatBytes(bytes.length)}.`,
        );
      }
      const text = decodeText(bytes);
      if (looksBinary(text)) return refused("This file is not text, so it cannot be shown.");
      if (!isMarkdown(path)) return plainText(text);
      try {
        const document = await worker.run({ kind: "markdown", text, origin: { path, repository, ref } });
        return document ? { status: "rendered", ...(document as Document) } : plainText(text);
      } catch (error) {
        if (!(error instanceof WorkerTimeout)) throw error;
        return refused(`This file is too complex to show: it took over ${timeLimit} to render.`);
      }
    },

    async highlight({ path, bytes }): Promise<Highlighted> {
      const text = decodeText(bytes).replace(/\n$/, "");
      if (looksBinary(text)) return { status: "binary" };
      return { status: "text", lines: (await colour(path, text)) ?? escapeText(text).split("\n") };
    },

    warm,

    async stayReady(): Promise<void> {
      worker.keepAlive();
      while (await warm());
    },

    close: worker.close,
  };
}
