import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { expect, it } from "vitest";
import { launchChromium } from "../../../test/support/chromium.ts";
import { describeInChromium } from "../../../test/support/machine.ts";
import { expectClose } from "./support/checks.ts";

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));

describeInChromium("in a browser", () => {
  it("bundles without shims, scores from bytes, and explains that it cannot read paths", async () => {
    const { rows, cases } = JSON.parse(readFileSync(pathOf("fixtures/trained.json"), "utf8"));
    const { outputFiles } = await build({
      entryPoints: [pathOf("../src/index.ts")],
      bundle: true,
      platform: "browser",
      globalName: "xgboost",
      write: false,
    });
    const browser = await launchChromium();
    try {
      const page = await browser.newPage();
      await page.addScriptTag({ content: outputFiles[0].text });
      const { scores, refusal } = await page.evaluate(
        async ([bytes, input]) => ({
          scores: await (await xgboost.Scorer.create(new Uint8Array(bytes).buffer)).score(input),
          refusal: await xgboost.Scorer.create("model.json").catch((error) => error.message),
        }),
        [[...readFileSync(pathOf("fixtures/small.ubj"))], rows],
      );
      expectClose(scores, cases.categorical.predictions);
      expect(refusal).toContain("pass bytes");
    } finally {
      await browser.close();
    }
  });
});
