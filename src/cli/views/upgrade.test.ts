import { expect, it } from "vitest";
import { upgradeView } from "./upgrade.ts";

it("prints a signature that two changes share once", () => {
  const use = { file: "a.js", line: 1, certain: true, before: "class Old" };
  const lines = upgradeView(
    {
      ...{ name: "a", from: "1.0.0", to: "2.0.0", advice: "needs-edits", reason: "", verdict: { text: "" } },
      ...{ findings: [], conflicts: [], commands: [], unchecked: [], importers: 1, notes: null },
      uses: [
        { ...use, text: "It is no class.", after: null },
        { ...use, text: "It is renamed.", after: "class New" },
      ],
    },
    80,
  );
  const text = lines.flat().map((span) => span.text);
  expect(text.join("").match(/class (?:Old|New)/g)).toEqual(["class Old", "class New"]);
});
