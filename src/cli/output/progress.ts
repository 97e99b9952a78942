// Progress on stderr: one line that redraws itself on a terminal, and an occasional line in a log.
import { clipped } from "./layout.ts";
import { isTerminal, paint, wantsColour } from "./paint.ts";
import { columnsOf } from "./screen.ts";
import { accent, dim, type Line, line } from "./text.ts";

const SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
const BAR_CELLS = 20;
const ERASE_LINE = "\r\x1b[K";
const ON_A_TERMINAL = { firstMs: 300, everyMs: 100 };
const IN_A_LOG = { firstMs: 5000, everyMs: 5000 };

/** `share` runs from 0 to 1, where the whole is known. */
export type Report = (text: string, share?: number) => void;

function progressBar(share: number | undefined, frame: number): Line {
  if (share === undefined) return accent(SPINNER.charAt(frame % SPINNER.length));
  const filled = Math.floor(share * BAR_CELLS);
  return line(
    accent("━".repeat(filled)),
    dim("─".repeat(BAR_CELLS - filled)),
    ` ${Math.floor(share * 100)}%`,
  );
}

/** Work that ends quickly shows nothing. */
export async function withProgress<T>(label: string, work: (report: Report) => Promise<T>): Promise<T> {
  const { stderr } = process;
  const live = isTerminal(stderr);
  const { firstMs, everyMs } = live ? ON_A_TERMINAL : IN_A_LOG;
  let state: { text: string; share?: number } = { text: label };
  let dueAt = performance.now() + firstMs;
  let frames = 0;

  function drawIfDue(): void {
    if (performance.now() < dueAt) return;
    dueAt = performance.now() + everyMs;
    const { text, share } = state;
    const shown = live
      ? clipped([progressBar(share, frames++), " ", text], columnsOf(stderr) - 1)
      : line(text, share !== undefined && ` (${Math.floor(share * 100)}%)`);
    const painted = paint(shown, wantsColour(stderr));
    stderr.write(live ? ERASE_LINE + painted : `${painted}\n`);
  }

  const timer = setInterval(drawIfDue, everyMs / 2).unref();
  try {
    // Work that never yields would starve the timer, so a report draws too.
    return await work((text, share) => {
      state = { text, share: Number.isFinite(share) ? Math.min(Math.max(share ?? 0, 0), 1) : undefined };
      drawIfDue();
    });
  } finally {
    clearInterval(timer);
    if (frames > 0) stderr.write(ERASE_LINE);
  }
}
