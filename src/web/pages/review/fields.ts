// The two versions of a review, for the page and the API.
import { optionalText } from "../../http/request/fields.ts";

export const pairFields = {
  from: optionalText("A version, tag or range. By default, the release before `to`.", 256),
  to: optionalText("A version, tag or range. By default, the latest.", 256),
};
