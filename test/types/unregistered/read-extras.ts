import {
  atom,
  createStore,
  type EffectAtom,
  type FailureSource,
  type Query,
  type TwoWayAtom,
  type TwoWayQuery,
  useKeepPrevious,
  useLoadedAt,
  useOnFailure,
} from "#hooks";
import type { Gone, User } from "../support/app.js";
import { typeOf } from "../support/exactly.js";

declare const user: Query<[id: string, depth?: number], User, Gone>;
declare const list: TwoWayAtom<User[], Gone>;
declare const id: string | undefined;

typeOf(useKeepPrevious(user("1"))).is<[EffectAtom<User, Gone>, boolean]>();
typeOf(useKeepPrevious(list)[0]).is<TwoWayAtom<User[], Gone>>();
typeOf(useKeepPrevious(id ? user(id) : null)[0]).is<EffectAtom<User, Gone> | null>();
// @ts-expect-error: a plain atom is never pending
useKeepPrevious(atom(1));

typeOf(useLoadedAt(id ? user(id) : null)).is<number | undefined>();
// @ts-expect-error: a plain atom never loads
useLoadedAt(atom(1));

useOnFailure((error, source) => {
  typeOf(error).is<unknown>();
  typeOf(source).is<FailureSource>();
  typeOf(source.kind).is<"query" | "mutation">();
});

const store = createStore();
declare const lists: TwoWayQuery<[room: string], User[], Gone>;
typeOf(store.values(user)).is<[User, string, number?][]>();
typeOf(store.values(lists)).is<[User[][], string][]>();
// @ts-expect-error: it takes the query, and not one member
store.values(user("1"));

store.refresh(user, (userId, depth) => {
  typeOf([userId, depth] as const).is<readonly [string, number | undefined]>();
  return true;
});
store.refresh(user, () => true);
[user("1")].forEach(store.refresh);
// @ts-expect-error: the id is a string
store.refresh(user, (userId: number) => userId > 1);
// @ts-expect-error: one member has no others to choose from
store.refresh(user("1"), () => true);
