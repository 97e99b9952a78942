// Moves a note by a named interval, keeping the spelling right.
import { build } from "./build.ts";
import { modulo, semitonesOf } from "./pitch.ts";
import type { Note } from "./read-note.ts";

/** A distance in letters and in semitones; both count downwards in a descending interval. */
interface Interval {
  steps: number;
  semitones: number;
}

const QUALITY_FIRST = /^(?<sign>[-+]?)(?<quality>[PMm]|A+|d+)(?<size>[1-9]\d{0,5})$/;
const SIZE_FIRST = /^(?<sign>[-+]?)(?<size>[1-9]\d{0,5})(?<quality>[PMm]|A+|d+)$/;
const PERFECT_STEPS = [0, 3, 4];

/** Semitones away from the perfect or major interval; `null` for a quality that the size cannot have. */
function alterationOf(quality: string, isPerfect: boolean): number | null {
  if (quality.startsWith("A")) return quality.length;
  if (quality.startsWith("d")) return -quality.length - (isPerfect ? 0 : 1);
  if ((quality === "P") !== isPerfect) return null;
  return quality === "m" ? -1 : 0;
}

function readInterval(name: unknown): Interval | null {
  if (typeof name !== "string") return null;
  const { sign, quality, size } = (QUALITY_FIRST.exec(name) ?? SIZE_FIRST.exec(name))?.groups ?? {};
  if (quality === undefined) return null;
  const steps = Number(size) - 1;
  const alteration = alterationOf(quality, PERFECT_STEPS.includes(steps % 7));
  if (alteration === null) return null;
  const direction = sign === "-" ? -1 : 1;
  return { steps: direction * steps, semitones: direction * (semitonesOf(steps) + alteration) };
}

export function transposeNote(note: Note | null, intervalName: unknown): string | null {
  const interval = readInterval(intervalName);
  if (!note || !interval) return null;
  const steps = note.step + interval.steps;
  const alt = semitonesOf(note.step) + note.alt + interval.semitones - semitonesOf(steps);
  return build(modulo(steps, 7), alt, note.oct === undefined ? null : note.oct + Math.floor(steps / 7));
}
