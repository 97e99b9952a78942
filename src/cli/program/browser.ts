import { spawn } from "node:child_process";
import type { Log } from "../../runtime/observer.ts";

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer" };

/** Uses the program named by BROWSER, or else the system's own. */
export function openInBrowser(url: string, log: Log): void {
  const opener = process.env.BROWSER || (OPENERS[process.platform] ?? "xdg-open");
  spawn(opener, [url], { stdio: "ignore", detached: true })
    .on("error", () => log.warn({}, `No browser could be started with ${opener}. Open ${url} yourself.`))
    .unref();
}
