// The same reasons, gathered by what has to be done about them.
import type { PackageName } from "../package/names.ts";
import { isLower } from "../package/versions.ts";
import { monthOf } from "../search/summary.ts";
import { formatCompact, plural } from "../text/format.ts";
import { attentionScore, isUrgent, type JudgedPackage } from "./judge.ts";
import { heaviestFirst, type Reason, type ReasonKind, RULE_OF, reasonFrom } from "./reasons.ts";
import type { Action, Item, TaskRef } from "./rule.ts";

export interface Task {
  id: string;
  /** That of its heaviest reason. */
  kind: ReasonKind;
  title: string;
  /** What doing it is worth: `clears 6 packages, 12M downloads a month`. Empty when that is unknown. */
  gain: string;
  /** Its heaviest reason. */
  reason: string;
  action: Action;
  /** Most downloaded first. */
  packages: PackageName[];
  /** Theirs together. */
  month: number | null;
  score: number;
}

/** The items of one rule on one package that one task clears. */
interface Part {
  each: JudgedPackage;
  task: TaskRef;
  reason: Reason;
}

function partsOf(each: JudgedPackage, whole: Reason): Part[] {
  const byTask = new Map<string, { task: TaskRef; items: Item[] }>();
  for (const item of whole.items) {
    const task = item.task ?? { id: `${whole.kind} ${each.name}`, title: `Look at ${each.name}` };
    if (!byTask.get(task.id)?.items.push(item)) byTask.set(task.id, { task, items: [item] });
  }
  return [...byTask.values()].flatMap(({ task, items }) => {
    const reason = byTask.size === 1 ? whole : reasonFrom(RULE_OF[whole.kind], items);
    return reason ? [{ each, task, reason }] : [];
  });
}

/** Of bumps to several versions, only the highest clears them all. */
const furthest = (items: readonly Item[], first: Item): Item =>
  items.reduce((most, item) => (isLower(most.task?.to ?? "", item.task?.to ?? "") ? item : most), first);

function toTask(parts: [Part, ...Part[]]): Task {
  const packages = [...new Set(parts.map(({ each }) => each))];
  const months = packages.flatMap((each) => monthOf(each) ?? []);
  const [{ task, reason }] = parts.sort((a, b) => heaviestFirst(a.reason, b.reason));
  const month =
    months.length > 0 ? Math.round(months.reduce((sum, count) => sum + count) * (task.share ?? 1)) : null;
  const gain = [
    task.shared && `${task.shared} ${plural(packages.length, "package")}`,
    month !== null && `${formatCompact(month)} downloads a month`,
  ];
  const items = parts.flatMap((part) => part.reason.items);
  return {
    id: task.id,
    kind: reason.kind,
    title: task.title,
    gain: gain.filter(Boolean).join(", "),
    reason: reason.text,
    action: furthest(items, reason.items[0] as Item).action,
    packages: packages.map(({ name }) => name),
    month,
    score: attentionScore(month, [reason]),
  };
}

/** Most pressing first. `packages` are most downloaded first. */
export function tasksOf(packages: readonly JudgedPackage[]): Task[] {
  const byTask = new Map<string, [Part, ...Part[]]>();
  for (const each of packages) {
    for (const part of (each.attention?.reasons ?? []).flatMap((reason) => partsOf(each, reason))) {
      if (!byTask.get(part.task.id)?.push(part)) byTask.set(part.task.id, [part]);
    }
  }
  return [...byTask.values()]
    .map(toTask)
    .sort((a, b) => Number(isUrgent(b)) - Number(isUrgent(a)) || b.score - a.score || (a.id < b.id ? -1 : 1));
}

/** `Bump querythorn: clears 6 packages, 12M downloads a month` */
export const taskText = ({ title, gain }: Task): string => (gain ? `${title}: ${gain}` : title);
