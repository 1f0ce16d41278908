import type { Children } from "../host/element.js";
import type { OwnedStore } from "./atoms.js";

interface Settings {
  /** Takes every error that has nowhere else to go. The default is `console.error`. */
  readonly onError?: ((error: unknown) => void) | undefined;
  /** Where the atoms beneath it keep their values, in place of a store of the provider's own. */
  readonly store?: OwnedStore | undefined;
  /** The signed-in user's id, or `null` for someone signed out. When they leave, their data goes. */
  readonly user?: string | null | undefined;
  /** Hears that a server, or another tab, takes the user to be someone else. */
  readonly onOtherUser?: ((user: string | null) => void) | undefined;
}

type Absent<Props> = { readonly [Key in keyof Props]?: undefined };

/** One source must supply all of `R`. The others may add to it. */
type OneCovers<Covering, Any> = {
  [Key in keyof Covering]: Pick<Covering, Key> & Partial<Omit<Any, Key>>;
}[keyof Covering];

type OneSetting = { [Key in keyof Settings]-?: Required<Pick<Settings, Key>> }[keyof Settings];

/** A provider with no services is of use only for its settings, beneath one that has them. */
export type ProviderProps<R, Covering, Any> = Settings & {
  readonly children?: Children;
} & ([R] extends [never]
    ? { readonly [Key in keyof Any]?: Any[Key] | undefined }
    : OneCovers<Covering, Any> | (Absent<Any> & OneSetting));

/** With no services of its own, a store uses those of the provider that it is given to. */
export type StoreOptions<Built> = Pick<Settings, "onError" | "user"> & {
  /**
   * On a server: the value of the request's `MARK_COOKIE`. Leave it out if the data may come from a
   * cache that a write has not cleared.
   */
  readonly mark?: string | null | undefined;
} & { readonly [Key in keyof Built]?: Built[Key] | undefined };

/** The provider must also supply `_Missing`, from the one source that supplies the rest. */
// biome-ignore lint/suspicious/noEmptyInterface: only its name matters, which an alias would lose
interface ServiceNotProvided<_Missing> {}

/** Refuses nothing. It names a missing service in the error that the props, or `services`, give. */
type NameMissing<Missing> = ServiceNotProvided<Missing> & {
  readonly services?: ServiceNotProvided<Missing> | undefined;
};

/**
 * `Props`, for a provider of `R`. The last branch is never taken: from it, the compiler infers what
 * the `Given` sources supply.
 */
export type CheckedProps<Props, R, Supplied, Given> = [Supplied] extends [unknown]
  ? ([R] extends [Supplied] ? unknown : NameMissing<Exclude<R, Supplied>>) & Props
  : Partial<Given> & Props;
