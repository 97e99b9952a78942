// Alarms on saved projects.
import { dayOf } from "../../model/day.ts";
import { idsOf } from "../../model/package/advisory.ts";
import { isPackageName } from "../../model/package/names.ts";
import { covers } from "../../model/project/rules.ts";
import { links } from "../../model/text/links.ts";
import { createProjects } from "../../store/records/projects.ts";
import type { Context } from "../context.ts";
import { type AdvisoryAlarm, advisoryAlarms } from "./alarms.ts";
import { PROJECT_PREFIX } from "./feed.ts";

export const projectSubject = (name: string): string => PROJECT_PREFIX + name;

/** Recorded with a project's first reading. */
const startedKey = (name: string): string => `${projectSubject(name)} started`;

/** What the project's own rules accept raises none. Malware runs on a developer's machine too. */
export async function projectAlarms(ctx: Context, project: string): Promise<AdvisoryAlarm[]> {
  const projects = createProjects(ctx.store.db);
  const pins = (await projects.installedIn(project)).flatMap(({ name, version, dev, auditable }) =>
    auditable && isPackageName(name) ? [{ name, version, dev }] : [],
  );
  const alarms = await advisoryAlarms(ctx, [
    { subject: projectSubject(project), path: links.project(project), pins },
  ]);
  const rules = alarms.length > 0 ? (await projects.get(project))?.rules : undefined;
  if (!rules) return [];
  const standing = rules.ignore.filter(({ expires }) => expires >= dayOf(ctx.now()));
  return alarms.filter(({ pin: { name, version }, advisory }) => {
    const finding = {
      kind: advisory.malware ? ("malware" as const) : ("advisory" as const),
      name,
      version,
      ids: idsOf(advisory),
    };
    const isDev = pins.some((pin) => pin.dev && pin.name === name && pin.version === version);
    return !(rules.omitDev && isDev && !advisory.malware) && !standing.some((rule) => covers(rule, finding));
  });
}

/** Takes a project's first reading, unless it has had one. */
export async function startProjectAlerts(ctx: Context, name: string): Promise<void> {
  const key = startedKey(name);
  if ((await ctx.store.alerts.known([key])).has(key)) return;
  const started = {
    keys: [key],
    subject: projectSubject(name),
    kind: "advisory" as const,
    text: "",
    path: "",
  };
  await ctx.store.alerts.silence([...(await projectAlarms(ctx, name)), started], ctx.now());
}

export async function alertingProjects(ctx: Context): Promise<string[]> {
  const names = (await createProjects(ctx.store.db).list()).map(({ name }) => name);
  const started = await ctx.store.alerts.known(names.map(startedKey));
  return names.filter((name) => started.has(startedKey(name)));
}
