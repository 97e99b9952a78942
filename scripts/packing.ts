// What the checks of packed packages share.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { publint } from "publint";
import { formatMessage } from "publint/utils";

const COMMAND_LIMIT_MS = 900_000;

/** Returns what it printed, and throws with that if it fails. */
export function run(cwd: string, command: string, args: string[], env = process.env): string {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    env,
    encoding: "utf8",
    timeout: COMMAND_LIMIT_MS,
  });
  if (status === 0) return stdout;
  throw new Error(`${command} ${args.join(" ")}\n${error?.message ?? stdout + stderr}`);
}

export async function lintTarball(tarball: string): Promise<void> {
  const { messages, pkg } = await publint({
    pack: { tarball: new Uint8Array(readFileSync(tarball)).buffer },
    level: "warning",
  });
  const faults = messages.map((message) => formatMessage(message, pkg));
  if (faults.length > 0) throw new Error(`publint on ${pkg.name}:\n${faults.join("\n")}`);
}
