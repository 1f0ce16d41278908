// What an entry of a text does to a mounted app, for each state that its atom may be in.
import { beforeEach, describe, expect, test, vi } from "vitest";
import {
  atom,
  effectAtom,
  failure,
  HydrationBoundary,
  infiniteQuery,
  query,
  useAtomMutation,
  useAtomValue,
  useInfiniteAtom,
} from "#hooks";
import { Fx } from "#programs";
import { flush, gate } from "../../support/harness.jsx";
import { gatedAtom } from "../atoms/helpers.jsx";
import { page, rowsOf } from "../atoms/infinite-helpers.jsx";
import { fakeClocksInOldTab, fromServer, HOUR, request, Show } from "../atoms/payloads.jsx";
import { ADA, CARRIERS, openApp, PLACES } from "./helpers.jsx";

beforeEach(() => void fakeClocksInOldTab());

const pass = (ms) => vi.advanceTimersByTime(ms);

describe.each([
  [0, PLACES[0]],
  [3 * HOUR, PLACES[1]],
  [-7 * HOUR, PLACES[3]],
])("with a server that is %i ms ahead", (ahead, place) => {
  const send = async (prepare) => {
    pass(1);
    vi.stubGlobal("window", undefined);
    const text = await request(prepare, { user: "Ada", onError: () => {} });
    vi.unstubAllGlobals();
    return fromServer(text, { ahead });
  };
  const sendTitle = (program) =>
    send((server) => server.prefetch(effectAtom(() => program, { key: "title" })));
  const sent = (value) => sendTitle(Fx.succeed(value));

  describe.each(CARRIERS)("through %s", (_how, Carrier) => {
    const open = async (options) => {
      const [title, runs] = gatedAtom({ key: "title", tags: ["title"], ...options });
      const [log, saving] = [[], gate()];
      const optimistic = (update) => update(title, () => "saved");
      const useSave = () => useAtomMutation(() => saving.program, { optimistic })[1];
      const app = await openApp(place, ADA, useSave);
      const visit = (text) =>
        app.show(
          <Carrier state={text}>
            <Show atom={title} log={log} />
          </Carrier>,
        );
      const save = async () => {
        app.current();
        await saving.succeed();
      };
      return { app, title, runs, log, visit, save };
    };

    test("a text that has come before changes nothing", async () => {
      const { runs, log, visit, save } = await open();
      const [first, second] = [await sent("first"), await sent("second")];
      for (const text of [first, second, first]) await visit(text);
      await save();
      await visit(second);
      expect([log, runs]).toEqual([["first", "second", "saved"], []]);
    });

    test("an older text does not replace a newer one", async () => {
      const { runs, log, visit } = await open();
      const [older, newer] = [await sent("older"), await sent("newer")];
      for (const text of [newer, older]) await visit(text);
      expect([log, runs]).toEqual([["newer"], []]);
    });

    test.each([
      ["11 seconds pass", () => pass(11_000)],
      ["the laptop sleeps", () => vi.setSystemTime(Date.now() + 8 * HOUR)],
    ])("a prefetched page does not undo a save, though %s", async (_what, wait) => {
      const { app, runs, log, visit, save } = await open({ staleTime: Infinity });
      await visit(await send(() => {}));
      await runs[0].succeed("old");
      const prefetched = await sent("old");
      await save();
      wait();
      await visit(prefetched);
      await runs[1].succeed("saved");
      expect([log.slice(2), app.text()]).toEqual([["saved", "saved…", "saved"], "[saved]"]);
    });

    test("nor does it where the atom had no value at the save", async () => {
      const { runs, log, visit, save } = await open({ staleTime: Infinity });
      const prefetched = await sent("old");
      await save();
      pass(11_000);
      await visit(prefetched);
      await runs[0].succeed("saved");
      expect([log.at(-1), runs.length]).toEqual(["saved", 1]);
    });

    test.each([
      [
        "loaded",
        async ({ app, title, runs }) => {
          app.store.refresh(title);
          await flush();
          await runs[0].succeed("new");
        },
      ],
      ["set", ({ app, title }) => app.store.set(title, "new")],
    ])("a page that was built an hour ago does not replace what was %s", async (_how, change) => {
      const yesterdays = await sent("a day old");
      pass(23 * HOUR);
      const hourOld = await sent("an hour old");
      pass(HOUR);
      const opened = await open();
      await opened.visit(yesterdays);
      await change(opened);
      pass(15_000);
      await opened.visit(hourOld);
      expect(opened.app.text()).toBe("[new…]");
      await opened.runs.at(-1).succeed("new");
      expect([opened.app.text(), opened.log.join()]).toEqual([
        "[new]",
        expect.not.stringContaining("hour"),
      ]);
    });

    test("nor do two such pages, that come while the atom loads", async () => {
      const { app, runs, visit, save } = await open();
      const prefetched = [await sent("old"), await sent("old")];
      await save();
      for (const text of [await send(() => {}), ...prefetched]) await visit(text);
      await runs.at(-1).succeed("saved");
      expect(app.text()).toBe("[saved]");
    });

    test("an entry that equals what was loaded costs no request", async () => {
      const { runs, log, visit } = await open();
      await visit(await send(() => {}));
      await runs[0].succeed("same");
      await visit(await sent("same"));
      expect([log, runs.length]).toEqual([["pending", "same"], 1]);
    });

    test.each([
      ["nothing has changed", () => {}, 0],
      ["a plain atom was set", (store) => store.set(atom(0), 1), 0],
      ["any tag was invalidated", (store) => store.invalidate("other"), 1],
      ["any effect atom was set", (store) => store.set(gatedAtom()[0], 1), 1],
    ])("an atom with no value shows its entry, where %s", async (_what, change, loads) => {
      const { app, runs, log, visit } = await open({ staleTime: Infinity });
      change(app.store);
      await visit(await sent("sent"));
      expect([log[0].replace("…", ""), runs.length]).toEqual(["sent", loads]);
    });

    test("a plain atom that has been written keeps the write, even of its first value", async () => {
      const folder = atom("inbox", { key: "folder" });
      const app = await openApp(place, ADA, () => useAtomValue(folder));
      app.store.set(folder, "inbox");
      await app.show(<Carrier state={await send((server) => server.set(folder, "sent"))} />);
      expect(new Set(app.commits)).toEqual(new Set(["inbox"]));
    });

    test("an entry that was made from another input is not shown", async () => {
      const folder = atom("inbox", { key: "folder" });
      const [mail, runs] = gatedAtom({ key: "mail" }, (get) => get(folder));
      const onServer = effectAtom((get) => Fx.succeed(get(folder)), { key: "mail" });
      const [app, log] = [await openApp(place, ADA), []];
      app.store.set(folder, "drafts");
      await app.show(
        <Carrier state={await send((server) => server.prefetch(onServer))}>
          <Show atom={mail} log={log} />
        </Carrier>,
      );
      expect([log, runs]).toMatchObject([["pending"], [{ args: "drafts" }]]);
    });

    test.each([
      ["is on the screen", () => {}],
      ["has no reader", (app) => app.show(null)],
    ])("after the server's 503, an atom that %s loads and shows it", async (_where, leave) => {
      const { app, title, runs, visit } = await open({ staleTime: Infinity });
      await visit(await sent("old"));
      await leave(app);
      await visit(await sendTitle(Fx.fail(503)));
      expect(app.text()).toBe("[old…]");
      await runs[0].fail(503);
      expect(app.store.get(title)).toEqual({ ...failure(503), previous: "old" });
    });

    test("a sent value is fresh for its first readers, and stale for the very next", async () => {
      const { app, runs, visit } = await open();
      const text = await sent("sent");
      pass(HOUR);
      await visit(text);
      expect(runs).toEqual([]);
      await app.show(null);
      await visit(text);
      expect([app.text(), runs.length]).toEqual(["[sent…]", 1]);
    });

    test.each([
      ["", false],
      [", with a patch pending", true],
    ])("five pages stay five when a refresh brings the first%s", async (_how, isPatched) => {
      const load = (cursor) => Fx.succeed(page("abcdef"[cursor], cursor + 1));
      const feed = infiniteQuery("feed", load, { first: 0, next: ({ next }) => next })();
      const saving = gate();
      const optimistic = (update) =>
        update(feed, ([first, ...rest]) => [{ ...first, rows: "A" }, ...rest]);
      const useFeed = () => ({
        ...useInfiniteAtom(feed),
        save: useAtomMutation(() => saving.program, { optimistic })[1],
      });
      const refresh = async () =>
        app.show(<Carrier state={await send((server) => server.prefetch(feed))} />);
      const app = await openApp(place, ADA, useFeed);
      await refresh();
      for (let pages = 1; pages < 5; pages++) {
        app.current.loadMore();
        await flush();
      }
      if (isPatched) app.current.save();
      await flush();
      app.commits.length = 0;
      await refresh();
      const shown = new Set(app.commits.map(({ state }) => rowsOf(state)));
      expect(shown).toEqual(new Set([isPatched ? "Abcde" : "abcde"]));
      await saving.fail("refused");
      expect(rowsOf(app.current.state)).toBe("abcde");
    });
  });

  test("a query opens the entry of a released atom whose key is its name and arguments", async () => {
    const issue = query("issue", () => Fx.never);
    const released = effectAtom(() => Fx.succeed("sent"), { key: ["issue", 7] });
    const route = (
      <HydrationBoundary state={await send((server) => server.prefetch(released))}>
        <Show atom={issue(7)} />
      </HydrationBoundary>
    );
    expect((await openApp(place, ADA, undefined, route)).text()).toBe("[sent]");
  });
});
