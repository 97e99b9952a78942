/** `indexed` starts every line at 100; `share` divides by the whole registry's downloads. */
export const SCALES = ["linear", "log", "indexed", "share"] as const;
export type Scale = (typeof SCALES)[number];
