"use client";

import type { FetchError } from "effect-micro-hooks";
import { useRouter } from "next/navigation";
import { explain, hasStatus } from "@/lib/api";

interface Props {
  error: FetchError;
  /** Goes before the API's own words. */
  lead: string;
  onRetry?: () => void;
}

export function Problem({ error, lead, onRetry }: Props) {
  const router = useRouter();
  // A 401 means that the cookie is now someone else's. Only a refresh tells this tab who that is.
  const [label, act] = hasStatus(error, 401)
    ? ["Use that account", () => router.refresh()]
    : ["Try again", onRetry];
  return (
    <p className="problem" role="alert">
      {lead} {explain(error)}
      {act && (
        <button type="button" onClick={() => act()}>
          {label}
        </button>
      )}
    </p>
  );
}
