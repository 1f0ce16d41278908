import { atom, atomFamily, mutation, storageAtom } from "effect-micro-hooks";
import { type Review, request } from "./api";

export interface Draft {
  readonly rating: number;
  readonly title: string;
  readonly body: string;
  /** Set at the first attempt to post, so that the API can tell a repeat from a new review. */
  readonly writeId?: string;
}

const EMPTY: Draft = { rating: 0, title: "", body: "" };

/** Each user has drafts of their own, which are still there when that user signs in again. */
export const savedDraft = atomFamily((productId: string) =>
  storageAtom(`review draft of ${productId}`, EMPTY),
);

/** The server's HTML cannot show a saved draft, so what is typed into it goes after the saved text. */
export const withTyped = (saved: Draft, typed: FormData): Draft => {
  const join = (name: "title" | "body") => {
    const text = String(typed.get(name));
    return saved[name].endsWith(text) ? saved[name] : [saved[name], text].filter(Boolean).join(" ");
  };
  const rating = Number(typed.get("rating") ?? saved.rating);
  return { ...saved, rating, title: join("title"), body: join("body") };
};

/** Empties the fields that were posted. One that was edited while the post was on its way stays. */
export const withoutPosted = (draft: Draft, posted: Draft): Draft => {
  const edited = Object.entries(draft).filter(
    ([name, value]) => value !== posted[name as keyof Draft],
  );
  return { ...EMPTY, ...Object.fromEntries(edited) };
};

/** Its calls belong to the store, so one that fails can show after its form has gone. */
export const postReview = mutation(
  "post review",
  (productId: string, draft: Draft) => request<Review>(["products", productId, "reviews"], draft),
  // What is on show loads again at once, and the rest when it is next read.
  { invalidates: ["reviews"] },
);

/** A change of account stops a post, and empties the list of calls. This outlasts it, to say so. */
export const wasPostStopped = atom(false, { acrossUsers: true });
