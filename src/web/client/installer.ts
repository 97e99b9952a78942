import { recall, remember } from "./preferences.ts";

export function rememberInstaller(): void {
  for (const radio of document.querySelectorAll<HTMLInputElement>("input[name=installer]")) {
    if (radio.value === recall("installer")) radio.checked = true;
    radio.addEventListener("change", () => remember("installer", radio.value));
  }
}
