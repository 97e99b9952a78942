// A link to a form that only asks "are you sure?" is answered in place.
import UJS from "@pkgstats/phoenix-ujs";
import { fillInWhileLoading, parsePage, updatePage } from "./live.ts";

async function submitFormAt(link: HTMLAnchorElement): Promise<void> {
  const visit = (): void => location.assign(link.href);
  const response = await fetch(link.href).catch(() => null);
  const form = response?.ok && parsePage(await response.text()).querySelector<HTMLFormElement>("main form");
  if (!form) return visit();
  const fields = [...form.querySelectorAll("input")].map(({ name, value }) => [name, value]);
  const values = Object.fromEntries(fields);
  UJS.xhr(link.pathname, "POST", {
    data: new URLSearchParams({ ...values, back: location.pathname + location.search }),
    success(xhr): void {
      updatePage(parsePage(xhr.responseText));
      void fillInWhileLoading();
    },
    error: visit,
  });
}

export function submitInPlace(): void {
  document.addEventListener("click", (event) => {
    const link = (event.target as Element).closest<HTMLAnchorElement>("a[data-submit]");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    void submitFormAt(link);
  });
}
