// The files that differ between two versions: as a list, as highlighted lines, and as a patch.
import { DIFF_TASK, type DiffOptions, type ShowOptions } from "../../analysis/diff/task.ts";
import type { Analysed } from "../../model/analysed.ts";
import type { Lookup } from "../../model/lookup.ts";
import type { FileChanges, Patch, ShownFile } from "../../model/review/file-change.ts";
import type { Context } from "../context.ts";
import { type Analysis, defineAnalysis, loadAnalysis } from "../resources/analysis.ts";
import type { VersionPair } from "./pair.ts";

const defineDiff = <Result>(kind: string): Analysis<DiffOptions, Result> =>
  defineAnalysis({ kind, label: "Comparing the files", task: DIFF_TASK });

const FILE_CHANGES = defineDiff<FileChanges>("file-changes");
const SHOWN_FILES = defineDiff<ShownFile[]>("diff-lines");
const PATCH = defineDiff<Patch>("patch");

export const loadFileChanges = (
  ctx: Context,
  { from, to }: VersionPair,
): Promise<Lookup<Analysed<FileChanges>>> => loadAnalysis(ctx, FILE_CHANGES, [from, to], { view: "list" });

export const loadShownFiles = (
  ctx: Context,
  { from, to }: VersionPair,
  options: ShowOptions,
): Promise<Lookup<Analysed<ShownFile[]>>> =>
  loadAnalysis(ctx, SHOWN_FILES, [from, to], { view: "lines", ...options });

export const loadPatch = (ctx: Context, { from, to }: VersionPair): Promise<Lookup<Analysed<Patch>>> =>
  loadAnalysis(ctx, PATCH, [from, to], { view: "patch" });
