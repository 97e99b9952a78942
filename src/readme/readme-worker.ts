// The thread that parses and highlights.
import { serveTasks } from "../runtime/worker.ts";
import type { Document, Task } from "./document.ts";
import { highlightLines } from "./highlight.ts";
import { renderMarkdown } from "./markdown.ts";

// Touches each stage, so that the first real document finds them compiled.
const SAMPLE = `# A\n\n<p><a href="#a"><img src="a"></a></p>\n\n- **b** [c](d) \`e\`\n\n| f |\n|-|\n| g |\n
~~~js\nlet h = i("j");\n~~~\n\n~~~sh\nk\n~~~`;

let warm = false;

async function perform(task: Task): Promise<Document | string[] | null> {
  const needsWarming = !warm;
  warm = true;
  if (task.kind === "markdown") return renderMarkdown(task.text, task.origin);
  if (task.kind === "highlight") return highlightLines(task.path, task.text);
  return needsWarming ? renderMarkdown(SAMPLE, { path: "README.md", repository: null, ref: null }) : null;
}

serveTasks((task: Task) =>
  perform(task).catch((error: unknown) => {
    // Nesting deep enough to overflow the stack: null has the file shown as plain text.
    if (error instanceof RangeError) return null;
    throw error;
  }),
);
