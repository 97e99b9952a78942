// A README's anchors as other sites' links write them, and text in place of an image that fails to load.

/** The README's own `name` anchors need no script. This adds other letter case, and names that the page uses too. */
export function goToReadmeAnchor(): void {
  const name = new URLSearchParams(`name=${location.hash.slice(1)}`).get("name") ?? "";
  const find = (id: string): HTMLElement | null => document.getElementById(`user-content-${id}`);
  if (name !== "main") (find(name) ?? find(name.toLowerCase()))?.scrollIntoView();
}

function replaceImage(image: HTMLImageElement): void {
  const text = document.createElement("span");
  text.className = "no-image";
  text.id = image.id;
  text.textContent = image.alt || (image.closest("a")?.ariaLabel ?? "");
  image.replaceWith(text);
}

export function enhanceReadme(): void {
  addEventListener("hashchange", goToReadmeAnchor);
  // A reload or a step back has a scroll position of its own.
  if (scrollY === 0 || document.querySelector(":target:not(.readme *)")) goToReadmeAnchor();
  addEventListener(
    "error",
    ({ target }) =>
      target instanceof HTMLImageElement && target.matches(".readme img") && replaceImage(target),
    true,
  );
  for (const image of document.querySelectorAll<HTMLImageElement>(".readme img"))
    if (image.complete && image.currentSrc) image.decode().catch(() => replaceImage(image));
}
