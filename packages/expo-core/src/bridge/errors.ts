// The errors that cross the bridge, and what becomes of those that cannot.

/** A rejected call. `code` is the thrown error's own, or one of the bridge's. */
export type BridgeError = Error & { code: string | number };

export function bridgeError(code: BridgeError["code"], message: string, options?: ErrorOptions): BridgeError {
  return Object.assign(new Error(message, options), { code });
}

export const unexpected = (message: string): BridgeError => bridgeError("E_UNEXPECTED_ERROR", message);

export const wrongArgumentCount = (call: string, expected: number, given: number): BridgeError =>
  bridgeError(
    "E_ARGS_TYPES_MISMATCH",
    `${call} takes ${expected} argument${expected === 1 ? "" : "s"}, but got ${given}.`,
  );

/** Anything can be thrown, and not everything can be turned into text. */
export function describeFailure(failure: unknown): { code: BridgeError["code"]; message: string } {
  try {
    const { code, message } = Object(failure);
    return {
      code: typeof code === "string" || typeof code === "number" ? code : "E_UNKNOWN_ERROR",
      message: typeof message === "string" ? message : String(failure),
    };
  } catch {
    return { code: "E_UNKNOWN_ERROR", message: "Something that cannot be shown was thrown." };
  }
}

/** For work that has no caller to hear of a failure, and must not stop the work after it. */
export function reportFailureOf(what: string, work: () => unknown): void {
  const report = (error: unknown): void => console.error(`expo-core: ${what} failed:`, error);
  try {
    const result = work();
    if (result instanceof Promise) result.catch(report);
  } catch (error) {
    report(error);
  }
}
