// Each supported objective: how its base score becomes a margin, and how margins become predictions.
import { describe, expectFinite, refuse, refuseValue } from "./expect.ts";

export interface Objective {
  name: string;
  multiClass: boolean;
  link: Link;
  /** Turns the margins of any number of rows into predictions, and may overwrite them. */
  transform(margins: Float32Array, classCount: number): Float32Array;
}

interface Link {
  domain: string;
  apply(baseScore: number): number;
}

const { fround } = Math;

const NO_LINK: Link = { domain: "finite", apply: (score) => score };
const LOG: Link = { domain: "above 0", apply: Math.log };
const LOGIT: Link = { domain: "between 0 and 1", apply: (score) => -Math.log(fround(fround(1 / score) - 1)) };

function sigmoid(margins: Float32Array): Float32Array {
  for (let at = 0; at < margins.length; at++) margins[at] = 1 / (1 + Math.exp(-(margins[at] as number)));
  return margins;
}

function exponential(margins: Float32Array): Float32Array {
  for (let at = 0; at < margins.length; at++) margins[at] = Math.exp(margins[at] as number);
  return margins;
}

/** The position of the first largest margin from `start` up to `end`. */
function largest(margins: Float32Array, start: number, end: number): number {
  let best = start;
  for (let at = start + 1; at < end; at++) if ((margins[at] as number) > (margins[best] as number)) best = at;
  return best;
}

function softmax(margins: Float32Array, classCount: number): Float32Array {
  for (let start = 0; start < margins.length; start += classCount) {
    const end = start + classCount;
    const peak = margins[largest(margins, start, end)] as number;
    let total = 0;
    for (let at = start; at < end; at++) {
      margins[at] = Math.exp((margins[at] as number) - peak);
      total += margins[at] as number;
    }
    for (let at = start; at < end; at++) margins[at] = (margins[at] as number) / total;
  }
  return margins;
}

function bestClass(margins: Float32Array, classCount: number): Float32Array {
  return new Float32Array(margins.length / classCount).map((_, row) => {
    const start = row * classCount;
    return largest(margins, start, start + classCount) - start;
  });
}

const LOGISTIC = { multiClass: false, link: LOGIT, transform: sigmoid };
const LOG_LINEAR = { multiClass: false, link: LOG, transform: exponential };
const RAW = { multiClass: false, link: NO_LINK, transform: (margins: Float32Array): Float32Array => margins };

const OBJECTIVES = new Map<string, Omit<Objective, "name">>([
  ["binary:logistic", LOGISTIC],
  ["binary:logitraw", RAW],
  ["count:poisson", LOG_LINEAR],
  ["multi:softmax", { multiClass: true, link: NO_LINK, transform: bestClass }],
  ["multi:softprob", { multiClass: true, link: NO_LINK, transform: softmax }],
  ["rank:map", RAW],
  ["rank:ndcg", RAW],
  ["rank:pairwise", RAW],
  ["reg:gamma", LOG_LINEAR],
  ["reg:logistic", LOGISTIC],
  ["reg:squarederror", RAW],
  ["reg:tweedie", LOG_LINEAR],
]);

export function findObjective(name: unknown, place: string): Objective {
  const found = typeof name === "string" && OBJECTIVES.get(name);
  if (found) return { name, ...found };
  refuse(
    place,
    `is ${describe(name)}, which is not supported. Supported: ${[...OBJECTIVES.keys()].join(", ")}`,
  );
}

export function checkClassCount({ name, multiClass }: Objective, classCount: number, place: string): void {
  if (multiClass && classCount < 2) refuse(place, `must be 2 or more for ${name}`);
  if (!multiClass && classCount > 1)
    refuse(place, `is ${classCount}, but the objective ${name} has no classes`);
}

/** `scores` holds one base score for all classes, or one for each. */
export function baseMargins(
  { name, link }: Objective,
  scores: unknown[],
  classCount: number,
  place: string,
): Float32Array {
  if (scores.length !== 1 && scores.length !== classCount) {
    refuseValue(place, "one number, or one for each class", scores);
  }
  return new Float32Array(classCount).map((_, classIndex) => {
    const score = expectFinite(scores[classIndex % scores.length], place);
    const margin = link.apply(fround(score));
    return Number.isFinite(margin) ? margin : refuseValue(place, `${link.domain} for ${name}`, score);
  });
}
