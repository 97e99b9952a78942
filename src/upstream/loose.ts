export * from "../model/loose.ts";
