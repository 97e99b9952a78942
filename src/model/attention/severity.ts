// How advisories weigh and read, for the rules that are about them.
import { type Advisory, idsOf, type Severity } from "../package/advisory.ts";
import type { Item } from "./rule.ts";

const WEIGHTS: Record<Severity, number> = { critical: 30, high: 20, moderate: 10, low: 4, info: 1 };
const MALWARE_WEIGHT = 60;
const MOST_FURTHER = 5;

export const weightOf = ({ severity, malware }: Advisory): number =>
  malware ? MALWARE_WEIGHT : WEIGHTS[severity];

export const worstAndFurther = (items: readonly Item[]): number =>
  (items[0]?.weight ?? 0) + Math.min(items.length - 1, MOST_FURTHER);

export const isAlarming = ({ severity, malware }: Advisory): boolean =>
  Boolean(malware) || severity === "critical";

/** `A high-severity advisory` */
export const gradeOf = ({ severity, malware }: Advisory): string =>
  malware
    ? "A malware report"
    : `${severity === "info" ? "An informational" : `A ${severity}-severity`} advisory`;

/** An item keeps the id that store format 1 knew it by. */
export const identityOf = (advisory: Advisory, prefix = ""): Pick<Item, "id" | "aliases"> => ({
  id: prefix + advisory.id,
  aliases: idsOf(advisory).flatMap((id) => (id === advisory.id ? [] : [prefix + id])),
});

export const sourceOf = ({ url }: Advisory): Item["source"] => (url ? { label: "Advisory", url } : undefined);
