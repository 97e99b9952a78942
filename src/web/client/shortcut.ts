// "/" focuses the search box, unless the reader has switched that off.
import { readPreference, writePreference } from "./preferences.ts";

export function enableShortcut(box: HTMLInputElement): void {
  const toggle = document.querySelector<HTMLInputElement>("#shortcuts");
  if (!toggle) return;
  toggle.checked = readPreference("shortcuts") !== "off";
  toggle.addEventListener("change", () => writePreference("shortcuts", toggle.checked ? "on" : "off"));
  document.addEventListener("keydown", (event) => {
    const typing = (event.target as Element).matches(
      "textarea, select, input:not([type=checkbox], [type=radio])",
    );
    if (event.key !== "/" || event.ctrlKey || event.metaKey || event.altKey || typing || !toggle.checked)
      return;
    event.preventDefault();
    box.focus();
    box.select();
  });
}
