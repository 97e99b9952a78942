// What to type, for each package manager.
import type { Manager, Project, ProjectDependency } from "./project.ts";
import { managerName } from "./project.ts";

type Setup = Pick<Project, "manager" | "hasWorkspaces">;

/** Names and folders come from files, and the command will be pasted into a shell. */
const quoted = (word: string): string =>
  /^[\w@./:=+,-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

const command = (...words: (string | false | null | undefined)[]): string =>
  words.flatMap((word) => (word ? [quoted(word)] : [])).join(" ");

/** Brings the lock file into step with the manifests. */
export const lockCommand = (manager: Manager): string => `${managerName(manager)} install`;

const KIND_FLAGS = {
  long: { prod: null, dev: "--save-dev", optional: "--save-optional", peer: "--save-peer" },
  short: { prod: null, dev: "--dev", optional: "--optional", peer: "--peer" },
};

/** Makes a direct dependency ask for `range`, in the manifest and the section that declare it. */
export function installCommand(
  { manager, hasWorkspaces }: Setup,
  {
    name,
    package: target,
    kind,
    workspace,
  }: Pick<ProjectDependency, "name" | "package" | "kind" | "workspace">,
  range: string,
): string {
  const spec = target && target !== name ? `${name}@npm:${target}@${range}` : `${name}@${range}`;
  const atRoot = hasWorkspaces && !workspace;
  const [long, short] = [KIND_FLAGS.long[kind], KIND_FLAGS.short[kind]];
  if (manager === "npm")
    return command("npm", "install", spec, long, workspace && `--workspace=${workspace.folder}`);
  if (manager === "pnpm")
    return command("pnpm", "add", spec, long, workspace && `--filter=./${workspace.folder}`, atRoot && "-w");
  if (manager === "bun") return command("bun", "add", spec, short, workspace && `--cwd=${workspace.folder}`);
  const yarn = workspace ? ["yarn", "workspace", workspace.name] : ["yarn"];
  return command(...yarn, "add", spec, short, atRoot && manager === "yarn-classic" && "-W");
}

/**
 * Moves a package to the newest version that the ranges on it allow. Yarn 1 can refresh only a direct dependency, with
 * all that is below it, so it is given those: `through`.
 */
export function refreshCommand(
  { manager, hasWorkspaces }: Setup,
  name: string,
  through: () => string[],
): string {
  if (manager === "yarn-classic") return command("yarn", "upgrade", ...(hasWorkspaces ? [] : through()));
  if (manager === "yarn-berry") return command("yarn", "up", "--recursive", name);
  return command(manager, "update", name, hasWorkspaces && manager !== "npm" && "--recursive");
}

const OVERRIDES_KEY: Record<Manager, string> = {
  npm: "overrides",
  pnpm: "pnpm.overrides",
  "yarn-classic": "resolutions",
  "yarn-berry": "resolutions",
  bun: "overrides",
};

/** Forces a version everywhere. `npm pkg` only edits package.json, and comes with Node. */
export const overrideCommand = (manager: Manager, name: string, range: string): string =>
  `${command("npm", "pkg", "set", `${OVERRIDES_KEY[manager]}[${name}]=${range}`)} && ${lockCommand(manager)}`;

/** Yarn 1 has no such command. */
export const dedupeCommand = (manager: Manager): string | null =>
  manager === "yarn-classic" ? null : `${managerName(manager)} dedupe`;
