import { expect, it } from "vitest";
import { requireLoopback } from "./loopback-only.mjs";

it("refuses hosts that are not loopback, in each form of the arguments", () => {
  for (const args of [[80, "example.test"], [{ host: "example.test" }], [[{ host: "example.test" }, null]]]) {
    expect(() => requireLoopback(args)).toThrow("loopback only");
  }
  expect(() => requireLoopback([{ host: "127.0.0.1", port: 80 }])).not.toThrow();
});
