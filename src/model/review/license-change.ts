// Whether two versions' licences differ in more than spelling.

/** The choices on offer. An expression with AND stays whole. */
function choicesOf(licenses: readonly string[]): Set<string> {
  const choices = licenses.flatMap((each) => (/\bAND\b/i.test(each) ? each : each.split(/\s+OR\s+/i)));
  const spelled = (choice: string): string =>
    choice
      .toLowerCase()
      .replace(/\b(?:the|licen[sc]e|version)\b|-only\b|\.0\b/g, "")
      .replace("+", "or-later")
      .replace(/[^a-z\d]/g, "");
  return new Set(choices.map(spelled));
}

/** `widened`: every old choice is still on offer, or there was none. */
export function licenseChange(
  from: readonly string[],
  to: readonly string[],
): "same" | "widened" | "changed" {
  const [before, after] = [choicesOf(from), choicesOf(to)];
  if (![...before].every((choice) => after.has(choice))) return "changed";
  return before.size === after.size ? "same" : "widened";
}
