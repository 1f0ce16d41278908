// services.tsx registers Api and Clock for this folder, and tags.ts its tags.
import {
  type InfiniteQuery,
  infiniteQuery,
  type Mutation,
  mutation,
  type Query,
  query,
} from "#hooks";
import { type Api, type Clock, load, type Mailer, needing } from "../support/app.js";
import { typeOf } from "../support/exactly.js";

const cursors = { first: 0, next: () => null };

typeOf(query("a", () => needing<Api | Clock>())).is<Query<[], number>>();
typeOf(infiniteQuery("a", () => needing<Api | Clock>(), cursors)).is<InfiniteQuery<[], number>>();
typeOf(mutation("a", () => needing<Api | Clock>())).is<Mutation<[], number, never>>();
// @ts-expect-error: Mailer is not registered
query("a", () => needing<Api | Mailer>());
// @ts-expect-error: Mailer is not registered
infiniteQuery("a", () => needing<Api | Mailer>(), cursors);
// @ts-expect-error: Mailer is not registered
mutation("a", () => needing<Api | Mailer>());

query("a", load, { tags: ["issues", "issue:1"] });
query("a", load, { tags: (id) => ["issues", `issue:${id}`] });
query("a", load, { tags: () => ["issues"] });
infiniteQuery("a", (_at: number, id: string) => load(id), {
  ...cursors,
  tags: (id) => ["issues", `issue:${id}`],
});
mutation("a", load, { invalidates: (id) => ["issues", `issue:${id}`] });
mutation("a", load, { invalidates: () => ["issues"] });
// @ts-expect-error: a misspelt tag
query("a", load, { tags: ["isues"] });
// @ts-expect-error: a misspelt prefix
query("a", load, { tags: (id) => [`isue:${id}`] });
// @ts-expect-error: a misspelt tag
infiniteQuery("a", () => load("1"), { ...cursors, tags: ["isues"] });
// @ts-expect-error: a misspelt tag
mutation("a", load, { invalidates: ["isues"] });
