import {
  type AsyncState,
  createStore,
  type InfiniteAtom,
  type InfiniteList,
  keepUnchanged,
  refreshOnFocus,
  type TwoWayAtom,
  type TwoWayList,
  type TwoWayQuery,
  type TwoWayQueryOptions,
  twoWayQuery,
  useAtomSuspense,
  useInfiniteAtom,
} from "#hooks";
import type { Program } from "#programs";
import { type Api, type Gone, needing } from "../support/app.js";
import { typeOf } from "../support/exactly.js";

type Cursor = { around: string | undefined } | { after: string } | { before: string };
interface Page {
  readonly after: { after: string } | null;
  readonly before: { before: string } | null;
}
declare const pageAt: (room: string, cursor: Cursor) => Program<Page, Gone>;
declare const numbered: (n: number) => Program<string[]>;

const chat = twoWayQuery(
  "chat",
  (cursor: Cursor, room: string, _at?: string) => pageAt(room, cursor),
  {
    first: (room, at) => {
      typeOf([room, at] as const).is<readonly [string, string | undefined]>();
      return { around: at };
    },
    next: (page) => page.after,
    earlier: (page) => page.before,
    maxPages: 8,
    tags: (room) => [room],
    encode: (pages) => typeOf(pages).is<Page[]>(),
  },
);
typeOf(chat).is<TwoWayQuery<[room: string, at?: string | undefined], Page, Gone>>();
typeOf(refreshOnFocus(keepUnchanged(chat))).is<typeof chat>();
typeOf(chat("a")).is<TwoWayAtom<Page, Gone>>();
typeOf(useInfiniteAtom(chat("a"))).is<TwoWayList<Page, Gone>>();
typeOf(useInfiniteAtom(chat("a")).earlier).is<AsyncState<Page, Gone>>();
typeOf(useAtomSuspense(chat("a"))).is<Page[]>();
createStore().update(chat, (pages, _room) => pages.slice(1));

declare const oneWay: InfiniteAtom<Page, Gone>;
typeOf(useInfiniteAtom(oneWay)).is<InfiniteList<Page, Gone>>();

const ends = { next: () => 1, earlier: () => null };
const options: TwoWayQueryOptions<number, string[], []> = { ...ends, first: 0 };
typeOf(twoWayQuery("rows", numbered, options)).is<TwoWayQuery<[], string[]>>();
twoWayQuery(
  "rows",
  (n) => {
    typeOf(n).is<number>();
    return numbered(n);
  },
  { ...ends, first: 0 },
);
// @ts-expect-error: earlier is missing
twoWayQuery("rows", numbered, { first: 0, next: () => 1 });
// @ts-expect-error: the first cursor is of another type
twoWayQuery("rows", numbered, { ...ends, first: () => "0" });
// @ts-expect-error: the earlier cursor is of another type
twoWayQuery("rows", numbered, { ...ends, first: 0, earlier: () => "0" });
// @ts-expect-error: Api is not registered
twoWayQuery("rows", (_n: number) => needing<Api>(), { ...ends, first: 0 });
