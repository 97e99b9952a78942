// Repeatable stand-ins for randomness.

function seedOf(text: string): number {
  return [...text].reduce((hash, char) => Math.imul(hash ^ char.charCodeAt(0), 16_777_619), 0x811c9dc5);
}

/** For each `text`, a fixed sequence of numbers from 0 up to 1. */
export function chanceFor(text: string): (index: number) => number {
  const seed = seedOf(text);
  return (index) => {
    let mixed = seed + Math.imul(index, 0x9e3779b9);
    mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
}
