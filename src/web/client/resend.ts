// A project's report that is still being read holds its own file. Sending that again brings the rest.
import { parsePage, updatePage } from "./live.ts";

const PAUSE_MS = 1000;

export async function resendWhileReading(): Promise<void> {
  const find = (): HTMLFormElement | null => document.querySelector("form[data-resend]");
  for (let form = find(); form; form = find()) {
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    const response = await fetch(form.action, { method: "POST", body: new FormData(form) }).catch(() => null);
    if (!response?.ok) return;
    updatePage(parsePage(await response.text()));
  }
}
