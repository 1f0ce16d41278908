// The dehydrated format. Pages that were cached with one version must open in all later releases.

export const VERSION = 1;

export interface Item {
  readonly key: unknown;
  readonly value?: unknown;
  /** How many atoms it read, if any. */
  readonly inputs?: number | undefined;
  /** It was loaded after rendering began, so only Suspense readers were rendered with it. */
  readonly late?: true | undefined;
}

/** What the sender knows of the item at the same index. */
export interface About {
  /** When it was loaded, in milliseconds after the sender's `clock`. */
  readonly at?: number | undefined;
  /** How many milliseconds old it was when it was sent. */
  readonly age?: number | undefined;
  /** For how many milliseconds it is worth keeping unread, if not for ever. */
  readonly idleTtl?: number | undefined;
  /** It was known to be out of date. */
  readonly invalid?: boolean | undefined;
  /** How many plain and effect atoms it was made from, at any depth: its upstream atoms. */
  readonly sourceCount?: number | undefined;
  /** The tags of its upstream atoms. */
  readonly tags?: readonly string[] | undefined;
  /** Each upstream atom that has a key, with the fingerprint of its value. */
  readonly reads?: readonly (readonly [key: unknown, fingerprint: number | null])[] | undefined;
  /**
   * How many upstream atoms are plain and have no key. They may hold secrets, so they get no
   * fingerprint.
   */
  readonly unnamed?: number | undefined;
  /** One of those did not have its first value. */
  readonly unnamedSet?: true | undefined;
  /** One of those is a storage atom, which may have a value in the browser that nothing has set. */
  readonly fromStorage?: true | undefined;
}

export interface Text {
  readonly version: number;
  readonly atoms: readonly Item[];
  /** Whom it was made for. Without it, the sender did not say. */
  readonly user?: string | null | undefined;
  /** The marks that came with the request, as `useMarkCookie` wrote them. */
  readonly mark?: string | undefined;
  /** The keys of the atoms that failed. */
  readonly failed?: readonly unknown[] | undefined;
  /** `clock` is when the sender's process began, by its own time. */
  readonly about?: { readonly clock: number; readonly atoms: readonly About[] } | undefined;
}
