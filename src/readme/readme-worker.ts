// The thread that parses and highlights.
import { serveTasks } from "../runtime/worker.ts";
import type { Document, Task } from "./document.ts";
import { highlightLines } from "./highlight.ts";
import { renderMarkdown } from "./markdown.ts";

async function perform(task: Task): Promise<Document | string[] | null> {
  if (task.kind === "markdown") return renderMarkdown(task.text, task.origin);
  return highlightLines(task.path, task.text);
}

serveTasks((task: Task) =>
  perform(task).catch((error: unknown) => {
    // Nesting deep enough to overflow the stack: null has the file shown as plain text.
    if (error instanceof RangeError) return null;
    throw error;
  }),
);
