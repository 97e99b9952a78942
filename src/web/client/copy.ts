const SHOWN_MS = 1500;

async function copy(button: Element, code: Element): Promise<void> {
  try {
    await navigator.clipboard.writeText(code.textContent ?? "");
    button.textContent = "Copied";
  } catch {
    // There is no clipboard over plain HTTP, so the text is left selected.
    getSelection()?.selectAllChildren(code);
    button.textContent = "Selected";
  }
  setTimeout(() => button.replaceChildren("Copy"), SHOWN_MS);
}

export function enableCopying(): void {
  document.addEventListener("click", ({ target }) => {
    const button = (target as Element).closest(".copyable > [data-copy]");
    if (button?.previousElementSibling) void copy(button, button.previousElementSibling);
  });
}
