// A page streams, so its status has been sent by the time that it calls `notFound()`. This asks the
// API first, so that the address of an unknown product also gets the status 404.
import { type NextRequest, NextResponse } from "next/server";

/** If the API is slow or down, the page is not kept waiting. It will find out for itself. */
const TIMEOUT_MS = 1000;

export async function proxy({ method, nextUrl }: NextRequest) {
  if (method === "POST") return;
  const reply = await fetch(`${process.env.API_ORIGIN}/api${nextUrl.pathname}`, {
    method: "HEAD",
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch(() => undefined);
  if (reply?.status === 404) return NextResponse.rewrite(new URL("/404", nextUrl));
}

// A navigation within the app has the `rsc` header, and needs no status.
export const config = {
  matcher: [{ source: "/products/:id", missing: [{ type: "header", key: "rsc" }] }],
};
