"use client";

import { useRouter } from "next/navigation";
import { useTransition } from "react";

/** The server components run again, and each query shows what they send. */
export function RefreshButton() {
  const router = useRouter();
  const [isRefreshing, startTransition] = useTransition();
  return (
    <button
      type="button"
      className="refresh"
      aria-busy={isRefreshing}
      onClick={() => startTransition(() => router.refresh())}
    >
      Refresh
    </button>
  );
}
