// With a mark, a route shows the server's newer value from its first frame, and asks for nothing.
import { expect, test } from "vitest";
import { openTab } from "../support/next-shop.js";
import {
  api,
  app,
  browser,
  byBrowser,
  byServer,
  expectNoWaitOrLog,
  KETTLE,
  openKettleFromList,
  REVIEW,
} from "./shop.js";

/** The numbers of reviews that the kettle has in these frames, with each repeat left out. */
const kettleCounts = (frames) =>
  frames
    .flatMap((frame) => /Gooseneck kettle.*?(\d+) reviews/s.exec(frame)?.[1] ?? [])
    .map(Number)
    .filter((count, index, all) => count !== all[index - 1]);

/** Checks that the kettle has `count` reviews in every frame of the page that `go` leads to. */
const arrive = async (tab, go, { text, paths }, count) => {
  const before = (await tab.screens()).length;
  await go();
  await tab.shows(text);
  await api.saw(...byServer(...paths));
  const frames = (await tab.screens()).slice(before).filter((frame) => frame.includes(text));
  expect(kettleCounts(frames)).toEqual([count]);
};

const toList = (tab, count, go = () => tab.follow("All products")) =>
  arrive(tab, go, { text: "Jointed desk lamp", paths: ["products"] }, count);
const toKettle = (tab, count) =>
  arrive(
    tab,
    () => tab.follow("Gooseneck kettle"),
    { text: "Write a review", paths: KETTLE },
    count,
  );
const postAndSee = async (tab, count) => {
  await tab.post({ ...REVIEW, title: `Number ${count}` });
  await tab.shows(`Number ${count}`);
  await tab.shows(`${count} reviews`);
  await api.saw("browser POST products/kettle/reviews Home", ...byBrowser("account", ...KETTLE));
};

export const testMarks = ({ command, cacheComponents }) => {
  test("after each of three posts, a route shows the server's value at once, and asks no more", async () => {
    const tab = await openKettleFromList();
    for (const count of [7, 8, 9]) {
      await postAndSee(tab, count);
      await toList(tab, count);
      await toKettle(tab, count);
    }
    await expectNoWaitOrLog(tab);
  });

  test("six minutes after a post, Refresh and Back show another visitor's at once", async () => {
    const tab = await openKettleFromList({ prepare: (page) => page.clock.install() });
    await postAndSee(tab, 7);
    await tab.page.clock.fastForward("06:00");
    await api.postElsewhere("kettle", "Office", REVIEW);
    await tab.press("Refresh");
    await tab.shows("8 reviews");
    await tab.shows(REVIEW.title);
    await api.saw(...byServer("account", ...KETTLE));
    await toList(tab, 8, () => tab.page.goBack());
    expect(kettleCounts(await tab.screens())).toEqual([6, 7, 8]);
    await expectNoWaitOrLog(tab);
  });

  test("two tabs that post in turn each show the server's value at once", async () => {
    const one = await openKettleFromList();
    const other = await openKettleFromList({ beside: one });
    await postAndSee(one, 7);
    await postAndSee(other, 8);
    // The other tab was the last to write the cookie that they share.
    for (const tab of [one, other]) {
      await toList(tab, 8);
      await toKettle(tab, 8);
      await expectNoWaitOrLog(tab);
    }
  });

  // A development server prefetches no link, and with cacheComponents a prefetch holds no query.
  if (command === "start" && !cacheComponents) {
    test("a link that was prefetched before a save does not undo the save", async () => {
      const tab = await openTab(browser, `${app.origin}/links`);
      await tab.shows("6 reviews");
      await api.saw(...byServer("account", ...KETTLE), ...byBrowser(KETTLE[0]));
      await tab.post(REVIEW);
      await tab.shows("7 reviews");
      await api.saw(
        "browser POST products/kettle/reviews Home",
        ...byBrowser("account", KETTLE[0]),
      );

      // The page's mark is from before the save, so it vouches for neither query.
      await tab.follow("Read the reviews");
      await tab.shows(REVIEW.title);
      await api.saw(...byBrowser(...KETTLE));
      expect(kettleCounts(await tab.screens())).toEqual([6, 7]);
    });
  }
};
