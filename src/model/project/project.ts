// A project as one graph, whichever package manager it uses. It is plain JSON, so that it can be saved.
import type { Dependency, DependencyKind } from "../package/dependency.ts";
import type { PackageName } from "../package/names.ts";
import type { Override } from "./overrides.ts";

/** Yarn's two generations share a name and a file name, and little else. */
export type Manager = "npm" | "pnpm" | "yarn-classic" | "yarn-berry" | "bun";

export const MANAGER_NAMES = ["npm", "pnpm", "yarn", "bun"] as const;
export type ManagerName = (typeof MANAGER_NAMES)[number];

export const managerName = (manager: Manager): ManagerName =>
  manager === "yarn-classic" || manager === "yarn-berry" ? "yarn" : manager;

export interface Edge {
  /** The name that it is asked for by, which an alias makes different from the package's. */
  name: string;
  /** `null` where the lock file does not record it. */
  range: string | null;
  id: string;
}

interface PackageBase {
  /** `name@version`, or `name@origin` for what no registry serves. */
  id: string;
  needs: Edge[];
}

export interface RegistryPackage extends PackageBase {
  source: "registry";
  name: PackageName;
  version: string;
  /** The hosts that the lock file fetches it from, where it says. */
  hosts: string[];
  integrity: string | null;
  license: string | null;
  /** The project applies a patch to it. */
  patched: boolean;
}

/** `external` is from git, a URL or a folder. `unknown` has a protocol that is not understood. */
interface OtherPackage extends PackageBase {
  source: "external" | "unknown";
  name: string;
  version: string | null;
  origin: string;
  /** The commit or checksum that is locked, which may move while `origin` stays. */
  pin?: string;
}

export type GraphPackage = RegistryPackage | OtherPackage;

export const isFromRegistry = (each: GraphPackage): each is RegistryPackage => each.source === "registry";

export interface Workspace {
  name: string;
  /** From the root, with forward slashes. */
  folder: string;
}

/** One entry of one manifest. `package` and `range` are what it comes to after catalogs and overrides. */
export interface ProjectDependency extends Dependency {
  kind: DependencyKind;
  /** `null` is the root. */
  workspace: Workspace | null;
  /** The version in the lock file. */
  installed: string | null;
  /** Its package in the graph. `null` for a workspace, and for what is not locked. */
  id: string | null;
}

export const GAP_REASONS = ["lock-file", "protocol", "private", "unavailable"] as const;

/** Something that is declared and could not be judged. It fails the gate. */
export interface Gap {
  /** A package or a file. */
  name: string;
  reason: (typeof GAP_REASONS)[number];
  text: string;
}

export interface Project {
  name: string | null;
  source: "manifest" | "lockfile";
  manager: Manager;
  hasWorkspaces: boolean;
  /** The root's `engines.node`. */
  node: string | null;
  dependencies: ProjectDependency[];
  /** Everything in the lock file, each name and version once. */
  packages: GraphPackage[];
  overrides: Override[];
  /** For each scope that has a registry of its own where the project was read, that registry's host. */
  scopeHosts: [scope: string, host: string][];
  gaps: Gap[];
  /** Sentences for the reader about what had to be inferred. */
  notes: string[];
}

export const PROJECT_LIMITS = { direct: 2000, packages: 20_000, edges: 1_000_000 };
