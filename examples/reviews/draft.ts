// The review that is being written. It is kept in localStorage until it has been posted.
import { atomFamily, storageAtom } from "effect-micro-hooks";
import * as v from "valibot";
import { Draft } from "./api.js";

/** `writeId` is set at the first attempt to post, so that every later attempt is the same write. */
const SavedDraft = v.object({ ...Draft.entries, writeId: v.optional(v.string()) });
type SavedDraft = v.InferOutput<typeof SavedDraft>;

const EMPTY: SavedDraft = { rating: 0, title: "", body: "" };

export const savedDraft = atomFamily((productId: string) =>
  storageAtom(`review draft of ${productId}`, EMPTY, { decode: v.parser(SavedDraft) }),
);

export const isEmpty = ({ rating, title, body }: Draft) => !rating && !title && !body;

/** Empties the fields that were posted. One that was edited while the post was on its way stays. */
export const withoutPosted = (draft: Draft, posted: Draft): SavedDraft => ({
  rating: draft.rating === posted.rating ? 0 : draft.rating,
  title: draft.title === posted.title ? "" : draft.title,
  body: draft.body === posted.body ? "" : draft.body,
});

/** The fields that have been filled in, if `form` is one that a server rendered. */
export const typedInto = (form: Element | null | undefined): Partial<Draft> => {
  if (form?.tagName !== "FORM") return {};
  const filled = [...new FormData(form as HTMLFormElement)].filter(([, value]) => value);
  return Object.fromEntries(
    filled.map(([name, value]) => [name, name === "rating" ? +value : value]),
  );
};

const join = (saved: string, typed = "") =>
  saved.endsWith(typed) ? saved : [saved, typed].filter(Boolean).join(" ");

/** The server's HTML cannot show a saved draft, so what is typed into it goes after the saved text. */
export const withTyped = (saved: SavedDraft, typed: Partial<Draft>): SavedDraft => ({
  ...saved,
  ...typed,
  title: join(saved.title, typed.title),
  body: join(saved.body, typed.body),
});
