/** Input that cannot be used. The message names the cause and is safe to show: a 400, or a line in the terminal. */
export class InputError extends Error {}

/** Quotes a piece of input for a message, cut short so that a huge value cannot flood it. */
export function quote(value: string): string {
  return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
}
