// What the lower layers report, without knowing who listens.

export interface Log {
  debug(fields: object, message: string): void;
  info(fields: object, message: string): void;
  warn(fields: object, message: string): void;
  error(fields: object, message: string): void;
}

export interface Meter {
  upstreamCall(service: string, outcome: string, seconds: number): void;
  storeRead(kind: string, result: "fresh" | "stale" | "miss"): void;
}

const ignore = (): void => {};

export const SILENT_LOG: Log = { debug: ignore, info: ignore, warn: ignore, error: ignore };
export const NO_METER: Meter = { upstreamCall: ignore, storeRead: ignore };
