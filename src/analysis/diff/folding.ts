// Tells files that a program wrote, which nobody reads line by line.
import type { FoldReason } from "../../model/review/file-change.ts";

const LOCK_FILE = /(?:^|\/)(?:package-lock\.json|npm-shrinkwrap\.json|yarn\.lock|pnpm-lock\.yaml|bun\.lock)$/;
const GENERATED_MARK =
  /@generated|\b(?:auto-?generated|generated (?:automatically|by|file)|do not (?:edit|modify))\b/i;
const COMMENT = /^\s*(?:\/\/|\/?\*|#|<!--)/;
const PROSE = /\.(?:md|markdown|mdx|txt|rst)$/i;
const MINIFIED_LINE_LENGTH = 250;
const HEAD_LINES = 5;

/** `dist/` is not folded: for most packages it is the only code there is. */
export function foldReason(path: string, lines: readonly string[]): FoldReason | undefined {
  if (path.endsWith(".map")) return "source map";
  if (LOCK_FILE.test(path)) return "lock file";
  if (path === "package.json" || PROSE.test(path)) return undefined;
  // An inline source map is one long line under code that can be read.
  const code = lines.filter((line) => !line.startsWith("//# sourceMappingURL="));
  const length = code.reduce((sum, line) => sum + line.length, 0);
  if (/[.-]min\.\w+$/.test(path) || (length > 1000 && length > code.length * MINIFIED_LINE_LENGTH))
    return "minified";
  const head = lines.slice(0, HEAD_LINES).map((line) => line.slice(0, 200));
  const isMarked = head.some((line) => COMMENT.test(line) && GENERATED_MARK.test(line));
  return isMarked || path.endsWith(".tsbuildinfo") ? "generated" : undefined;
}
