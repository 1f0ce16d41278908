import { useVirtualizer } from "@tanstack/react-virtual";
import { isFailure, isPending, latestValue, type TwoWayList } from "effect-micro-hooks/effect";
import {
  useCallback,
  useDeferredValue,
  useEffect,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
} from "react";
import type { Page } from "./protocol";
import type { Place } from "./use-place";

/** The next page is asked for when the reader is this many rows from an end. */
const MARGIN = 10;

/** Joins a two-way list to a virtual one. `isPrevious` says that its rows are the last place's. */
export const useVirtualList = (
  list: TwoWayList<Page, unknown>,
  place: Place,
  isPrevious: boolean,
) => {
  const { hasEarlier, earlier, loadEarlier, hasMore, more, loadMore, restart } = list;
  const pages = latestValue(list.state);
  const rows = useMemo(() => pages?.flatMap((page) => page.messages) ?? [], [pages]);
  const scroller = useRef<HTMLDivElement>(null);
  const hadMore = useDeferredValue(hasMore);
  const virtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    getItemKey: useCallback((index: number) => rows[index]?.key ?? index, [rows]),
    estimateSize: () => 64,
    overscan: 4,
    paddingStart: 48,
    paddingEnd: hasMore ? 48 : 8,
    // The row in view stays where it is while pages come and go at either end.
    anchorTo: "end",
    // A reader at the very end follows new messages, but not the last page as it arrives.
    followOnAppend: !hasMore && !hadMore,
    scrollEndThreshold: 24,
  });

  // The list shrinks from below as the box or a phone's keyboard grows. Keep its last row in view.
  useEffect(() => {
    const element = scroller.current as HTMLElement;
    let height = element.clientHeight;
    const observer = new ResizeObserver(() => {
      element.scrollTop += Math.max(height - element.clientHeight, 0);
      height = element.clientHeight;
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, []);

  // Scroll to each new place, once. If `maxPages` has dropped its page, load that first.
  const [reached, setReached] = useState<Place>();
  const isSeeking = reached !== place;
  const end = hasMore ? -1 : rows.length;
  const target = place.at ? rows.findIndex(({ id }) => id === place.at) : end;
  useLayoutEffect(() => {
    if (!isSeeking || isPrevious) return;
    if (target < 0) return restart();
    const onSettled = () => setReached(place);
    if (place.at) virtualizer.scrollToIndex(target, { align: "center", onSettled });
    else virtualizer.scrollToEnd({ onSettled });
  }, [isSeeking, isPrevious, target, place, restart, virtualizer]);

  // Load at whichever end is near. `range` is up to date only after `getVirtualItems`.
  const items = virtualizer.getVirtualItems();
  const { startIndex = 0, endIndex = 0 } = virtualizer.range ?? {};
  const isOnItsWay = isPrevious || (isSeeking && target >= 0);
  const canLoad = !isOnItsWay && !isPending(earlier) && !isPending(more);
  const wantsEarlier = canLoad && hasEarlier && !isFailure(earlier) && startIndex < MARGIN;
  const wantsMore = canLoad && hasMore && !isFailure(more) && endIndex >= rows.length - MARGIN;
  useEffect(() => {
    if (wantsEarlier) loadEarlier();
    else if (wantsMore) loadMore();
  }, [wantsEarlier, wantsMore, loadEarlier, loadMore]);

  return { scroller, virtualizer, rows, items, isAtEnd: !hasMore && endIndex >= rows.length - 2 };
};
