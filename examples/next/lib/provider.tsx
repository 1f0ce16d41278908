"use client";

import { EffectRuntimeProvider, useMarkCookie } from "effect-micro-hooks";
import { useRouter } from "next/navigation";
import { type ReactNode, useMemo } from "react";
import { servicesFor, type User } from "./api";

/** The server echoes this cookie, which shows whether its values are newer than the browser's. */
function MarkCookie() {
  useMarkCookie();
  return null;
}

export function Provider({ user, children }: { user: User; children: ReactNode }) {
  const services = useMemo(() => servicesFor(user), [user]);
  const router = useRouter();
  // A navigation keeps the layout. So after a sign-in in another tab, a page can arrive for someone
  // other than `user`. The refresh renders the layout again, with the cookie's user.
  return (
    <EffectRuntimeProvider user={user} services={services} onOtherUser={() => router.refresh()}>
      <MarkCookie />
      {children}
    </EffectRuntimeProvider>
  );
}
