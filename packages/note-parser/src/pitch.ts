// The arithmetic of steps, semitones and frequencies.

export const LETTERS = "CDEFGAB";
export const A4_MIDI = 69;
const A4_HERTZ = 440;
const SEMITONES_ABOVE_C = [0, 2, 4, 5, 7, 9, 11];

/** The remainder that is never negative. */
export function modulo(value: number, divisor: number): number {
  return value - Math.floor(value / divisor) * divisor;
}

/** Semitones from C to the natural note that lies `steps` letters above it, or below if negative. */
export function semitonesOf(steps: number): number {
  return (SEMITONES_ABOVE_C[modulo(steps, 7)] as number) + 12 * Math.floor(steps / 7);
}

function ratioToA4(midi: number): number {
  return 2 ** ((midi - A4_MIDI) / 12);
}

// A look-up is much cheaper than the power.
const RATIOS = Array.from({ length: 128 }, (_, midi) => ratioToA4(midi));

/** Anything that is not a number or a numeric string, and zero too, means the standard tuning. */
export function hertzOfA4(tuning: unknown): number {
  return ((typeof tuning === "number" || typeof tuning === "string") && Number(tuning)) || A4_HERTZ;
}

export function frequencyOf(midi: number, tuning: number | undefined): number {
  const known = Number.isInteger(midi) && midi >= 0 ? RATIOS[midi] : undefined;
  return (known ?? ratioToA4(midi)) * hertzOfA4(tuning);
}

export function accidentalsOf(alt: number): string {
  if (alt === 0) return "";
  return alt > 0 ? "#".repeat(alt) : "b".repeat(-alt);
}
