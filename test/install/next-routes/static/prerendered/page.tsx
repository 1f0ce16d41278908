// Outside "use cache", where reading `Date` fails the build.
import * as Micro from "effect/Micro";
import { createStore, dehydrate, HydrationBoundary, query } from "effect-micro-hooks";
import { Count } from "@/app/(shop)/account/count";

const account = query("account", () => Micro.succeed({ name: "Home", reviewCount: 9 }));

export default async function Page() {
  const store = createStore();
  await store.prefetch(account());
  const state = dehydrate(store);
  await store.dispose();
  return (
    <HydrationBoundary state={state}>
      <Count />
    </HydrationBoundary>
  );
}
