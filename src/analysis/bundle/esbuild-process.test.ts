import { readdirSync, readFileSync, readlinkSync } from "node:fs";
import { expect, it, vi } from "vitest";
import { packTarball } from "../../../test/builders/tarball.ts";
import { WHOLE_PACKAGE } from "../../model/checks/bundle.ts";
import { startThread } from "../../runtime/thread.ts";
import { BUNDLE_TASK } from "./task.ts";

/** This process's running children that were started for a bundle. */
const bundlers = () =>
  readdirSync("/proc").filter((pid) => {
    try {
      const isChild = readFileSync(`/proc/${pid}/status`, "utf8").includes(`PPid:\t${process.pid}\n`);
      return isChild && readlinkSync(`/proc/${pid}/cwd`).includes("pkgstats-esbuild-");
    } catch {
      return false;
    }
  });

it.runIf(process.platform === "linux")(
  "leaves no esbuild running when its thread is ended mid-task",
  async () => {
    const tarball = packTarball({
      "package/package.json": '{"dependencies":{"moss":"1"}}',
      "package/index.js": 'import "moss"',
    });
    const thread = startThread(BUNDLE_TASK);
    await new Promise<void>((asked, failed) => {
      const input = { packages: [{ name: "fernwick", version: "1.0.0", tarball }], options: WHOLE_PACKAGE };
      thread.run({ input, timeoutMs: 50_000, answer: () => new Promise(() => asked()) }).catch(failed);
    });
    expect(bundlers()).toHaveLength(1);
    await thread.stop();
    await vi.waitFor(() => expect(bundlers()).toEqual([]), { timeout: 20_000 });
  },
);
