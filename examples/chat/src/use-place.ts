import { useEffect, useState } from "react";

/** Where the reader asked to be: at a message's id, or with `null` at the end. */
export type Place = { readonly at: number | null };

const placeInUrl = (): Place => ({ at: Number(/^#(\d{1,15})$/.exec(location.hash)?.[1]) || null });

/** Keeps the place in the URL, as `#1234`. Each request gives a new object, even for one place. */
export const usePlace = () => {
  const [place, setPlace] = useState(placeInUrl);
  useEffect(() => {
    const follow = () => setPlace(placeInUrl());
    addEventListener("popstate", follow);
    return () => removeEventListener("popstate", follow);
  }, []);

  const goTo = (at: number | null) => {
    if (at !== place.at) history.pushState(null, "", at ? `#${at}` : location.pathname);
    setPlace({ at });
  };
  return [place, goTo] as const;
};
