// Prefetches the query that the layout already shows, for a reader that suspends.

import { Prefetch } from "@/lib/prefetch";
import { account } from "@/lib/queries";
import { Count } from "./count";

export default function Page() {
  return (
    <Prefetch queries={[account()]}>
      <Count />
    </Prefetch>
  );
}
