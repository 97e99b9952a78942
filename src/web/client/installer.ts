import { readPreference, writePreference } from "./preferences.ts";

export function rememberInstaller(): void {
  for (const radio of document.querySelectorAll<HTMLInputElement>("input[name=installer]")) {
    if (radio.value === readPreference("installer")) radio.checked = true;
    radio.addEventListener("change", () => writePreference("installer", radio.value));
  }
}
