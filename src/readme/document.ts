// The shapes that pass between the renderer and its thread.
import type { Repository } from "../model/package/repository.ts";

/** Where a document sits, which is what its relative addresses are relative to. */
export interface Origin {
  /** The file's path in the package. */
  path: string;
  repository: Repository | null;
  /** The commit that was published, or null for HEAD. */
  ref: string | null;
  /** The pictures in the tarball, and the address that each path is served under. */
  images?: { base: string; paths: string[] };
}

export interface Heading {
  /** The element's id, prefix included. */
  id: string;
  text: string;
  /** The element's level, from 2 to 6 and never skipping: the page has its own h1. */
  level: number;
}

export interface Document {
  html: string;
  headings: Heading[];
}

export type Task =
  { kind: "markdown"; text: string; origin: Origin } | { kind: "highlight"; text: string; path: string };
