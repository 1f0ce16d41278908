"use client";

import { useAtomSuspense } from "effect-micro-hooks";
import { account } from "@/lib/queries";

export function Count() {
  const { name, reviewCount } = useAtomSuspense(account());
  return <h1>{`${name} has written ${reviewCount}`}</h1>;
}
