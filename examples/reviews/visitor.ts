// Who is liking. The example has no accounts, so the browser makes up an id and keeps it.
import { randomId } from "./api.js";

const COOKIE = "reviews-visitor";
const YEAR_IN_SECONDS = 31_536_000;

/** The id in a `Cookie` header, if it has one. A server's render uses it to show the visitor's likes. */
export const visitorIn = (cookies = "") =>
  new RegExp(`(?:^|; )${COOKIE}=([\\d-]+)`).exec(cookies)?.[1];

/** This browser's id. The cookie is the page's own, so it also works for a widget on another site. */
export const ownVisitor = () => {
  const id = visitorIn(document.cookie) ?? randomId();
  // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API is asynchronous, and needs HTTPS.
  document.cookie = `${COOKIE}=${id}; Path=/; Max-Age=${YEAR_IN_SECONDS}; SameSite=Lax`;
  return id;
};
