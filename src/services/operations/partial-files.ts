// A backup is written under another name until it is whole.
import { readdir, rm } from "node:fs/promises";
import { basename, dirname, join } from "node:path";

export const partialPathOf = (path: string): string => `${path}.${process.pid}.partial`;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Removes what backups to `path` left when they were killed. */
export async function removeAbandoned(path: string): Promise<void> {
  for (const file of await readdir(dirname(path)).catch(() => [])) {
    const [, name, pid] = /^(.+)\.(\d+)\.partial$/s.exec(file) ?? [];
    if (name === basename(path) && !isRunning(Number(pid)))
      await rm(join(dirname(path), file)).catch(() => {});
  }
}
