// The query fields that the API tab and its route share.
import { optionalText } from "../../../http/request/fields.ts";

export const exportsFields = {
  entry: optionalText("Only this entry point, such as `.` or `./sub`.", 500),
  symbol: optionalText("One export with its overloads and members, or a member such as `Cache.get`.", 500),
  filter: optionalText("Only exports and members with this text in their name.", 200),
};
