import {
  type AsyncState,
  infiniteQuery,
  query,
  refreshOnFocus,
  refreshOnInterval,
  setOnline,
  setVisible,
} from "#hooks";
import { type Gone, load, type User } from "../support/app.js";
import { typeOf } from "../support/exactly.js";

const user = query("user", load);
const users = infiniteQuery("users", (cursor: string) => load(cursor), {
  first: "",
  next: (page) => page.name,
});

const polled = refreshOnInterval(refreshOnFocus(user), (state) => {
  typeOf(state).is<AsyncState<User, Gone>>();
  return state._tag === "success" && 1000;
});
typeOf(polled).is<typeof user>();
refreshOnInterval(user("1"), (state) => {
  typeOf(state).is<AsyncState<User, Gone>>();
  return false;
});
refreshOnInterval(
  users,
  (state) => state._tag === "success" && state.value.map(({ name }) => name).length,
);
// @ts-expect-error: `true` is no pace
refreshOnInterval(user, () => true);

typeOf(setVisible).is<(isVisible: boolean) => void>();
typeOf(setOnline).is<(isOnline: boolean) => void>();
