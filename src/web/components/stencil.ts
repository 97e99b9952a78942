// Markup that most pages repeat is rendered once, with gaps, and then only filled in.
import type { ComponentChildren, VNode } from "preact";
import { jsxEscape, jsxTemplate } from "preact/jsx-runtime";
import { render } from "preact-render-to-string";

const GAP = "\0";

/**
 * The same component as `view`, for one that does nothing with its props but place them: it is run once, with a
 * mark for each. So a condition on a prop belongs in the caller, and only text may go into an attribute.
 */
export function stencil<Props extends Record<keyof Props, ComponentChildren>>(
  view: (props: Props) => VNode,
): (props: Props) => VNode {
  const fixed: string[] = [];
  const gaps: (keyof Props)[] = [];
  function cut(): void {
    const marks = new Proxy({}, { get: (_, name) => GAP + String(name) + GAP }) as Props;
    render(view(marks))
      .split(GAP)
      .forEach((piece, index) => void (index % 2 ? gaps.push(piece as keyof Props) : fixed.push(piece)));
  }
  return (props) => {
    if (fixed.length === 0) cut();
    const fill = (name: keyof Props): unknown =>
      typeof props[name] === "object" ? props[name] : jsxEscape(props[name]);
    return jsxTemplate(fixed, ...gaps.map(fill));
  };
}
