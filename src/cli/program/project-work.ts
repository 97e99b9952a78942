// Opens a project on disk for the length of one command, under its own registries.
import { readProject } from "../../formats/project/folder.ts";
import { locateProject, type ProjectLocation } from "../../formats/project/locate.ts";
import { readOwnRegistries } from "../../formats/project/own-registries.ts";
import type { Project } from "../../model/project/project.ts";
import type { Context } from "../../services/context.ts";
import { withScopeHosts } from "../../services/project/foreign.ts";
import type { Report } from "../output/progress.ts";
import type { Call } from "./call.ts";
import { work } from "./work.ts";

export interface OpenProject {
  project: Project;
  location: ProjectLocation;
}

export async function workOnProject<T>(
  call: Call,
  path: string,
  label: string,
  task: (ctx: Context, open: OpenProject, report: Report) => Promise<T>,
): Promise<T> {
  const location = await locateProject(path);
  const { root } = location;
  const [project, options] = await Promise.all([
    readProject(path),
    readOwnRegistries(root, call.sources.env),
  ]);
  return work({ ...call, sources: { ...call.sources, project: { root, options } } }, label, (ctx, report) =>
    task(ctx, { project: withScopeHosts(ctx, project), location }, report),
  );
}
