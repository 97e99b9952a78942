import type { VNode } from "preact";
import { type Lookalike, lookalikeReason } from "../../model/search/lookalike.ts";
import { links } from "../../model/text/links.ts";
import { Notice } from "./text.tsx";

export const LookalikeNotice = ({ of }: { of: Lookalike }): VNode => (
  <Notice tone="warn">
    <strong>
      Did you mean <a href={links.package(of.name)}>{of.name}</a>?
    </strong>{" "}
    {lookalikeReason(of)}
  </Notice>
);
