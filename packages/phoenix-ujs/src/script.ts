// The script-tag build, which sets `window.UJS`.
import { install } from "./install.ts";

Object.assign(globalThis, { UJS: install() });
