import type { Children, Element } from "../host/element.js";
import type { OwnedStore } from "./atoms.js";

interface Settings {
  /** Takes every error that has nowhere else to go. The default is `console.error`. */
  readonly onError?: ((error: unknown) => void) | undefined;
  /** Where the atoms beneath it keep their values, in place of a store of the provider's own. */
  readonly store?: OwnedStore | undefined;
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
export type StoreOptions<Built> = Pick<Settings, "onError"> & {
  readonly [Key in keyof Built]?: Built[Key] | undefined;
};

export type Provider<Props> = (props: Props) => Element;
