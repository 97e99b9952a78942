// Asks git about the folder that a project is in.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { InputError, quote } from "../../model/input-error.ts";

const MAX_OUTPUT_BYTES = 100_000_000;

async function git(folder: string, ...args: string[]): Promise<Buffer> {
  const options = { cwd: folder, encoding: "buffer", maxBuffer: MAX_OUTPUT_BYTES } as const;
  return (await promisify(execFile)("git", args, options)).stdout;
}

const pathsIn = (output: Buffer): string[] => output.toString().split("\0").filter(Boolean);

/** Tracked files and those that could be, from `folder`. `null` outside a repository, or without git. */
export const filesKnownToGit = (folder: string): Promise<string[] | null> =>
  git(folder, "ls-files", "-z", "--cached", "--others", "--exclude-standard").then(pathsIn, () => null);

async function commitOf(folder: string, ref: string): Promise<string> {
  await git(folder, "rev-parse", "--git-dir").catch(({ code }: NodeJS.ErrnoException) => {
    throw new InputError(
      code === "ENOENT" ? "git is not installed." : `${JSON.stringify(folder)} is not in a git repository.`,
    );
  });
  const commit = await git(folder, "rev-parse", "--verify", "--end-of-options", `${ref}^{commit}`).catch(
    () => {
      throw new InputError(`git knows no commit ${quote(ref)}. In a shallow clone, fetch it first.`);
    },
  );
  return commit.toString().trim();
}

/** The first of `names` that `folder` held at `ref`, or `null` if it held none. */
export async function fileAt(
  folder: string,
  ref: string,
  names: readonly string[],
): Promise<{ name: string; bytes: Buffer } | null> {
  const commit = await commitOf(folder, ref);
  const held = pathsIn(await git(folder, "ls-tree", "-z", "--name-only", commit, "--", ...names));
  const name = names.find((each) => held.includes(each));
  return name ? { name, bytes: await git(folder, "cat-file", "blob", `${commit}:./${name}`) } : null;
}
