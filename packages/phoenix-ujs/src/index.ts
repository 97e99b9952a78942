import { install, type Ujs } from "./install.ts";

export type { CsrfSettings } from "./csrf.ts";
export type { Ujs } from "./install.ts";
export type { AjaxEvent, XhrOptions } from "./xhr.ts";

/** Attribute-driven links and forms. Importing it starts it, wherever there is a document. */
const UJS: Ujs = install();

export const { csrf, xhr, start, stop } = UJS;
export default UJS;
