import {
  type AsyncState,
  type Hooks,
  type Mutation,
  type MutationCall,
  type MutationDefinitionOptions,
  mutation,
  query,
  type Store,
  useAtomMutation,
  useMutationCalls,
} from "#hooks";
import { Fx, type Program } from "#programs";
import {
  type Api,
  type Busy,
  count,
  type Gone,
  load,
  needing,
  save,
  type User,
} from "../support/app.js";
import { typeOf } from "../support/exactly.js";

type Args = [id: string, name: string];
type UserState = AsyncState<User, Gone>;

const user = query("user", load);
const send = (id: string, _name: string) => load(id);
const rename = mutation("rename", send, {
  optimistic: (update, id, name) => {
    typeOf({ id, name }).is<{ id: string; name: string }>();
    update(user(id), (old) => ({ ...old, name }));
    update(user, (old, member) => (member === id ? { name } : old));
  },
  invalidates: (id) => [`user:${id}`],
  concurrency: "queue",
  retryWhile: (error) => {
    typeOf(error).is<Gone>();
    return false;
  },
});

typeOf(rename).is<Mutation<Args, User, Gone>>();
typeOf(mutation("save", () => save)).is<Mutation<[], void, Busy>>();
typeOf(mutation("either", (id?: string) => (id ? load(id) : count))).is<
  Mutation<[id?: string | undefined], User | number, Gone | Busy>
>();
typeOf(mutation("scoped", () => Fx.acquireRelease(Fx.succeed(1), () => Fx.void))).is<
  Mutation<[], number, never>
>();

// Options that take fewer arguments, or wider ones, do not change the mutation's.
const shared: MutationDefinitionOptions<Args> = { invalidates: ["users"] };
typeOf(mutation("rename", send, shared)).is<typeof rename>();
typeOf(
  mutation("rename", send, { optimistic: () => {}, invalidates: (id: unknown) => [`${id}`] }),
).is<typeof rename>();

const withReply = mutation("rename", send, {
  confirmed: (update, reply, id, name) => {
    typeOf({ reply, id, name }).is<{ reply: User; id: string; name: string }>();
    update(user(id), () => reply);
    // @ts-expect-error: the mutation's own option says whether its edits are repeatable
    update(user(id), () => reply, { repeatable: true });
  },
  repeatable: true,
  scope: (id) => `user:${id}`,
  awaitRefresh: true,
  encodeArgs: (id, name) => ({ id, name }),
  decodeArgs: (encoded) => {
    typeOf(encoded).is<unknown>();
    return ["1", "Ada"];
  },
});
typeOf(withReply).is<typeof rename>();
typeOf(mutation("rename", send, { scope: "users", confirmed: () => {} })).is<typeof rename>();
// @ts-expect-error: the reply is a User
mutation("rename", send, { confirmed: (_update, _reply: string) => {} });
// @ts-expect-error: a scope is a string
mutation("rename", send, { scope: () => ({}) });
// @ts-expect-error: it must give both arguments back
mutation("rename", send, { decodeArgs: () => ["1"] });

export const live = (store: Store) => {
  store.update(user, (old) => old, { repeatable: true });
  // @ts-expect-error: there is no such option
  store.update(user("1"), (old) => old, { repeat: true });
};

// @ts-expect-error: the name is missing
mutation(send);
// @ts-expect-error: a promise is not a program
mutation("save", async () => 1);
// @ts-expect-error: a write cannot be skipped
mutation("save", () => null);
// @ts-expect-error: the callback takes a string
mutation("load", load, { optimistic: (_update, _id: number) => {} });
// @ts-expect-error: `onError` belongs to the hook
mutation("load", load, { onError: () => {} });
// @ts-expect-error: Api is not registered
mutation("api", () => needing<Api>());
(mutation as Hooks<Api>["mutation"])("api", () => needing<Api>());

export const useRename = () => {
  const result = useAtomMutation(rename, { onError: (error) => typeOf(error).is<Gone>() });
  typeOf(result).is<[UserState, (...args: Args) => Promise<UserState>, () => void]>();
  typeOf(useAtomMutation(rename, { onError: (_error: unknown) => {} })).is<typeof result>();
  // @ts-expect-error: the name is missing
  result[1]("1");
  // @ts-expect-error: its options were given when it was defined
  useAtomMutation(rename, { concurrency: "drop" });
  // @ts-expect-error: only a `mutation` takes its reply
  useAtomMutation(send, { confirmed: () => {} });
  // @ts-expect-error: it fails with Gone
  useAtomMutation(rename, { onError: (_error: Busy) => {} });

  const calls = useMutationCalls(rename);
  typeOf(calls).is<readonly MutationCall<Args, Gone>[]>();
  for (const { id, args, state, retry, discard } of calls) {
    typeOf(id).is<string>();
    typeOf(args).is<Args>();
    typeOf(state._tag).is<"pending" | "failure">();
    if (state._tag === "failure") typeOf(state.error).is<Gone>();
    typeOf({ retry, discard }).is<{ retry: () => void; discard: () => void }>();
  }
  // @ts-expect-error: a function has no list of calls
  useMutationCalls(send);
  // @ts-expect-error: nor has a query
  useMutationCalls(user);
};

export const named = <Given extends unknown[], A, E>(run: (...args: Given) => Program<A, E>) =>
  typeOf(mutation("generic", run)).is<Mutation<Given, A, E>>();
