import { atom, type EffectAtom, type Query, type TwoWayAtom, useKeepPrevious } from "#hooks";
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
