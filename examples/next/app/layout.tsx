import Link from "next/link";
import { type ReactNode, Suspense } from "react";
import { AccountMenu, AccountSummary } from "@/components/account-menu";
import { Connection } from "@/components/connection";
import { FailedLoads } from "@/components/failed-loads";
import { FailedPosts, StoppedPost } from "@/components/failed-posts";
import { RefreshButton } from "@/components/refresh-button";
import { Prefetch } from "@/lib/prefetch";
import { Provider } from "@/lib/provider";
import { account } from "@/lib/queries";
import { currentSession } from "@/lib/session";
import "./page.css";
import "./reviews.css";

export const metadata = { title: "Next.js · effect-micro-hooks", icons: "/kettle.svg" };

async function Shop({ children }: { children: ReactNode }) {
  const { user } = await currentSession();
  return (
    <Provider user={user}>
      <header className="masthead">
        <Link href="/">effect-micro-hooks</Link>
        <small>on Next.js, with sample data</small>
        {/* With a boundary of its own, a slow account does not hold up the rest of the page. */}
        <Suspense>
          <Prefetch queries={[account()]}>
            <AccountSummary />
          </Prefetch>
        </Suspense>
        <Connection />
        <RefreshButton />
        <AccountMenu user={user} />
      </header>
      <main>{children}</main>
      <div className="notices">
        <FailedLoads />
        <FailedPosts />
        <StoppedPost />
      </div>
    </Provider>
  );
}

export default function Layout({ children }: { children: ReactNode }) {
  return (
    <html lang="en">
      <body>
        {/* `cacheComponents` asks for a boundary above whatever reads a cookie. */}
        <Suspense>
          <Shop>{children}</Shop>
        </Suspense>
      </body>
    </html>
  );
}
