// Code that newly runs on install.
import { foundValue } from "../../lookup.ts";
import { aFinding, code, type Finding } from "../finding.ts";
import { notChecked, type Rule } from "../rule.ts";
import type { VersionChange } from "../version-change.ts";

const hookOf = (script: string): string => script.replace(/:.*/s, "");
const commandOf = (script: string): string => script.slice(hookOf(script).length + 2);

export function installScriptFinding(script: string, before?: string): Finding {
  const [hook, command] = [hookOf(script), commandOf(script)];
  const what = `${before ? "another" : "a new"} ${code(hook)} script`;
  return aFinding(
    "install-script-added",
    "risk",
    `It runs ${what} on install${command && `: ${code(command)}`}.`,
    {
      symbol: hook,
      file: "package.json",
      ...(before && { before: commandOf(before), after: command }),
    },
  );
}

/** The command is the same, and a file that it names is not. Many such files change with every release. */
function changedFileOf(script: string, { files }: VersionChange): Finding | [] {
  const words = commandOf(script).split(/[\s"';&|]+/);
  const named = new Set(
    words.map((word) => word.replace(/^\.\//, "")).flatMap((word) => [word, `${word}.js`]),
  );
  const file = foundValue(files)?.files.find(({ path }) => named.has(path))?.path;
  if (!file) return [];
  const text = `${code(file)}, which its ${code(hookOf(script))} script runs, has changed.`;
  return aFinding("install-script-changed", "note", text, { symbol: hookOf(script), file });
}

export const installScriptsRule: Rule<VersionChange> = {
  level: "risk",
  check(change) {
    const { from, to, facts } = change;
    const findings = to.installScripts.flatMap((script) =>
      from.installScripts.includes(script)
        ? changedFileOf(script, change)
        : installScriptFinding(
            script,
            from.installScripts.find((old) => hookOf(old) === hookOf(script)),
          ),
    );
    return {
      ...(facts.status !== "found" && notChecked("The tarball's own install scripts were", facts)),
      findings,
    };
  },
};
