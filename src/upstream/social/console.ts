// The dry run's destination: prints the post.
import type { Destination, Outcome, Post } from "./destination.ts";
import { oneLine } from "./inert-text.ts";
import { postText, type TextRules } from "./post-text.ts";

const RULES: TextRules = { fits: () => true, escape: oneLine, link: oneLine };

/** Calls `write` once for each post, with text that ends in a newline. */
export function consoleDestination(write: (text: string) => void): Destination {
  return {
    name: "console",
    idempotentForMs: 0,
    async send({ content }: Post): Promise<Outcome> {
      try {
        write(`${postText(content, RULES)}\n`);
        return { status: "sent", url: null };
      } catch {
        return { status: "failed", cause: "The post could not be printed. Check where the output goes." };
      }
    },
  };
}
