/** @jsxImportSource preact */
import fc from "fast-check";
import { render } from "preact-render-to-string";
import { expect, it } from "vitest";
import { stencil } from "./stencil.ts";

const Plain = ({ text, children }) => (
  <a title={`On ${text}`} href="/">
    {text} <b>{children}</b>
    {text}
  </a>
);
const Stencilled = stencil(Plain);

const text = fc.string({ unit: fc.constantFrom("<", ">", "&", '"', "'", "\0", "$&", "text", "é", "🌿") });
const children = fc.oneof(
  text,
  fc.integer(),
  fc.constantFrom(null, undefined, true, false),
  fc.array(text),
  text.map((inner) => <i>{inner}</i>),
);

it("renders just what its view does, whatever fills it", () => {
  fc.assert(
    fc.property(fc.record({ text, children }), (props) => {
      expect(render(<Stencilled {...props} />)).toBe(render(<Plain {...props} />));
    }),
    { numRuns: 500 },
  );
});

it("escapes text once when one stencil is inside another", () => {
  const Outer = stencil(({ text }) => <Stencilled text={text}>{text}</Stencilled>);
  const hostile = '"><script>&amp;';
  expect(render(<Outer text={hostile} />)).toBe(render(<Plain text={hostile}>{hostile}</Plain>));
});
