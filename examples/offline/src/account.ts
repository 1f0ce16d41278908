import * as Micro from "effect/Micro";
import { request } from "./api";

export const ACCOUNTS: Record<string, string> = { north: "North crew", south: "South crew" };

const STORAGE_KEY = "jobs-account";

/** Who last signed in on this device. With no connection, there is nobody else to ask. */
export const lastAccount = (): string | null => {
  try {
    return localStorage.getItem(STORAGE_KEY);
  } catch {
    return null;
  }
};

const remember = (id: string | null): void => {
  try {
    if (id) localStorage.setItem(STORAGE_KEY, id);
    else localStorage.removeItem(STORAGE_KEY);
  } catch {
    // Storage is blocked, so the next visit starts at the sign-in page.
  }
};

/** Signs in on the server, or out for `null`, and then remembers that. */
export const changeAccount = (id: string | null) =>
  request("/session", id ? { method: "PUT", json: { account: id } } : { method: "DELETE" }).pipe(
    Micro.tap(() => remember(id)),
  );
