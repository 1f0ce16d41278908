/** Turns an attribute's text into a value. It throws, or returns `undefined`, for bad text. */
interface Parser<T> {
  (text: string): T | undefined;
  /** Keeps out `Object`, whose call signature would fit every type. */
  readonly getPrototypeOf?: never;
}

/**
 * How a prop's text is read: `String`, `Number`, `Boolean`, `Object` or `Array` (as JSON),
 * `Function` (a property only), or a function of your own that parses it.
 */
export type PropKind = ObjectConstructor | ((text: string) => unknown);

/** The `props` of `defineWidget`. */
export type Declaration = Readonly<Record<string, PropKind>>;

type ValueOf<Kind> = Kind extends ObjectConstructor
  ? object
  : Kind extends ArrayConstructor
    ? unknown[]
    : Kind extends FunctionConstructor
      ? (...args: unknown[]) => unknown
      : Kind extends BooleanConstructor
        ? boolean
        : Kind extends (text: string) => infer Value
          ? Value
          : never;

/** The props that a declaration gives. Each may be absent, since the page writes the element. */
export type WidgetProps<D extends Declaration> = {
  -readonly [Name in keyof D]?: ValueOf<D[Name]> | undefined;
};

/** A widget's element with its properties, for `HTMLElementTagNameMap` or a cast. */
export type WidgetElement<D extends Declaration> = HTMLElement &
  Omit<WidgetProps<D>, keyof HTMLElement>;

type StructuredKind<T> = T extends (...args: never[]) => unknown
  ? FunctionConstructor
  : T extends readonly unknown[]
    ? ArrayConstructor | ObjectConstructor
    : T extends object
      ? ObjectConstructor
      : never;

type KindFor<T> = unknown extends T ? PropKind : Parser<T> | StructuredKind<T>;

/** Every required prop of `P` is declared, each with a kind that fits, and no other name is. */
type Fitting<D, P> = { readonly [Name in keyof P]: KindFor<P[Name]> } & {
  readonly [Name in Exclude<keyof D, keyof P>]: never;
};

/** `props` may be left out only if the component requires none. */
type PropsOption<P, Props> =
  Record<never, never> extends P ? { readonly props?: Props } : { readonly props: Props };

/** The options may be left out only if the component requires no props. */
export type OptionsArgument<P, Options> =
  Record<never, never> extends P ? [options?: Options] : [options: Options];

/** What `shadowStyles` returns. Pass it as `styles`: its member is for the library alone. */
export interface ShadowStyles {
  /** Registers what only a document can hold, and gives the text for a shadow root there. */
  readonly install: (view: typeof window) => string;
}

export interface StylesOption {
  /** CSS text for the shadow root, or `shadowStyles(css)` if it has `@property` or `@font-face`. */
  readonly styles?: string | ShadowStyles | undefined;
}

export interface ElementOptions extends StylesOption {
  /** Makes the element a control of the form around it. The component calls `useFormField`. */
  readonly formAssociated?: boolean | undefined;
  /** Passes focus on the element to the first control inside it. */
  readonly delegatesFocus?: boolean | undefined;
}

/** The options of `defineWidget`, for the declaration `D` and a component that takes `P`. */
export type DefineWidgetOptions<D extends Declaration, P = WidgetProps<D>> = ElementOptions &
  PropsOption<P, D & NoInfer<Fitting<D, P>>>;

/** The options of `mountWidget`, for a component that takes `P`. */
export type MountWidgetOptions<P> = StylesOption & PropsOption<P, P>;

/** What `mountWidget` returns. Both functions do nothing after `destroy` or a crash. */
export interface Widget<P> {
  /** Changes the given props and keeps the others. */
  readonly update: (props: Partial<P>) => void;
  /** Unmounts the widget. The target is free for another at once. */
  readonly destroy: () => void;
}

/** What `useWidget` returns. It keeps its identity while the widget is mounted. */
export interface WidgetHost {
  /** The custom element, or the target of `mountWidget`. */
  readonly host: HTMLElement;
  /** Dispatches a `CustomEvent` on `host` that bubbles, out of enclosing shadow roots too. */
  readonly emit: (name: string, detail?: unknown) => void;
}

/** What a field submits under the element's `name`. A `FormData` has names of its own. */
export type FormFieldValue = string | number | File | FormData | null | undefined;

/** A field's value as its form holds it, where a number has become text. */
export type SubmittedValue = string | File | FormData | null;

/** The options of `useFormField`. */
export interface FormFieldOptions {
  /** Why the value is invalid. The form refuses to submit, and the browser shows this text. */
  readonly error?: string | false | null | undefined;
  /** Called when the form is reset. */
  readonly onReset?: (() => void) | undefined;
  /**
   * Called when a script sets the element's `value`, and when the browser restores it after Back.
   * Without this, the element's `value` is read-only, and Back fills in the widget's inputs again.
   */
  readonly onSet?: ((value: string | File | FormData | null) => void) | undefined;
}
