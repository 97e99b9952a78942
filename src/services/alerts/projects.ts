// Saved projects, as the alarm sees them.
import type { Context } from "../context.ts";
import type { Audited } from "./alarms.ts";

export const auditedProjects = async (_ctx: Context): Promise<Audited[]> => [];
