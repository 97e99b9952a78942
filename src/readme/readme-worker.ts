// The thread that parses and highlights.
import { serveTasks } from "../runtime/worker.ts";
import type { Document, Task } from "./document.ts";
import { highlightLines } from "./highlight.ts";
import { renderMarkdown } from "./markdown.ts";
import { WARM_UP_DOCUMENT } from "./warm-up.ts";

// V8 optimises the parsers only after many documents. A turn must end before the awaited tarball arrives.
const WARM_UP_TURN_MS = 50;
let warmUpTurnsLeft = 10;

/** Gives whether turns are left. */
function warmUp(): boolean {
  const until = performance.now() + (warmUpTurnsLeft-- > 0 ? WARM_UP_TURN_MS : 0);
  while (performance.now() < until)
    renderMarkdown(WARM_UP_DOCUMENT, { path: "README.md", repository: null, ref: null });
  return warmUpTurnsLeft > 0;
}

async function perform(task: Task): Promise<Document | string[] | boolean | null> {
  if (task.kind === "markdown") return renderMarkdown(task.text, task.origin);
  return task.kind === "highlight" ? highlightLines(task.path, task.text) : warmUp();
}

serveTasks((task: Task) =>
  perform(task).catch((error: unknown) => {
    // Nesting deep enough to overflow the stack: null has the file shown as plain text.
    if (error instanceof RangeError) return null;
    throw error;
  }),
);
