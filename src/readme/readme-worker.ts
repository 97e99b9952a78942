// The thread that parses and highlights.
import { serveTasks } from "../runtime/worker.ts";
import type { Document, Task } from "./document.ts";
import { highlightLines } from "./highlight.ts";
import { renderMarkdown } from "./markdown.ts";
import { WARM_UP_DOCUMENT } from "./warm-up.ts";

let warm = false;

async function perform(task: Task): Promise<Document | string[] | null> {
  const needsWarming = !warm;
  warm = true;
  if (task.kind === "markdown") return renderMarkdown(task.text, task.origin);
  if (task.kind === "highlight") return highlightLines(task.path, task.text);
  return needsWarming
    ? renderMarkdown(WARM_UP_DOCUMENT, { path: "README.md", repository: null, ref: null })
    : null;
}

serveTasks((task: Task) =>
  perform(task).catch((error: unknown) => {
    // Nesting deep enough to overflow the stack: null has the file shown as plain text.
    if (error instanceof RangeError) return null;
    throw error;
  }),
);
