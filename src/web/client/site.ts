// Script only adds to pages that already work.
import { enhanceReadme } from "./readme.ts";
import "@pkgstats/phoenix-ujs";
import { enhanceCharts } from "./chart.ts";
import { enableCopying } from "./copy.ts";
import { rememberInstaller } from "./installer.ts";
import { fillInWhileLoading } from "./live.ts";
import { resendWhileReading } from "./resend.ts";
import { enableShortcut } from "./shortcut.ts";
import { submitInPlace } from "./submit.ts";
import { enableSuggestions } from "./suggestions.ts";

const searchBox = document.querySelector<HTMLInputElement>("#q");
if (searchBox) {
  enableSuggestions(searchBox);
  enableShortcut(searchBox);
}
enhanceCharts();
enhanceReadme();
enableCopying();
rememberInstaller();
submitInPlace();
void fillInWhileLoading();
void resendWhileReading();

// Some browsers keep even a no-store page for Back, and its reader may have signed out since.
addEventListener("pageshow", ({ persisted }) => {
  if (!persisted || !("private" in document.body.dataset)) return;
  document.body.replaceChildren();
  location.reload();
});
