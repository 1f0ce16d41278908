// Checked against the React entry, and through tsconfig.preact.json against the Preact one.
import {
  defineWidget,
  mountWidget,
  shadowStyles,
  useFormField,
  useWidget,
  type WidgetElement,
  type WidgetProps,
} from "effect-micro-hooks/embed";

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare const exactly: <Expected>() => <Actual>(
  actual: Actual,
  ...mismatch: Same<Actual, Expected> extends true ? [] : [never]
) => void;

interface User {
  name: string;
}
declare const Reviews: (props: { productId: string; limit?: number; compact?: boolean }) => string;
declare const Rich: (props: { user?: User; tags?: string[]; onRate?: (n: number) => void }) => null;
declare const Sized: (props: { size?: "small" | "large" }) => null;
declare const Bare: () => null;
declare const parseSize: (text: string) => "small" | "large" | undefined;

// A declaration is checked against the component.
defineWidget("a-b", Reviews, { props: { productId: String, limit: Number, compact: Boolean } });
defineWidget("a-b", Reviews, { props: { productId: String }, styles: "" });
defineWidget("a-b", Rich, { props: { user: Object, tags: Array, onRate: Function } });
defineWidget("a-b", Sized, { props: { size: parseSize } });
defineWidget("a-b", Sized);
defineWidget("a-b", Bare);
defineWidget("a-b", Bare, { styles: "" });
// @ts-expect-error limit is a number
defineWidget("a-b", Reviews, { props: { productId: String, limit: String } });
// @ts-expect-error productId is no object
defineWidget("a-b", Reviews, { props: { productId: Object } });
// @ts-expect-error compact is a boolean
defineWidget("a-b", Reviews, { props: { productId: String, compact: Number } });
// @ts-expect-error productId is required
defineWidget("a-b", Reviews, { props: { limit: Number } });
// @ts-expect-error productId is required
defineWidget("a-b", Reviews, { styles: "" });
// @ts-expect-error productId is required
defineWidget("a-b", Reviews);
// @ts-expect-error the component has no such prop
defineWidget("a-b", Reviews, { props: { productId: String, limt: Number } });
// @ts-expect-error user is an object
defineWidget("a-b", Rich, { props: { user: String } });
// @ts-expect-error onRate is a function
defineWidget("a-b", Rich, { props: { onRate: Object } });
// @ts-expect-error String lets any text through
defineWidget("a-b", Sized, { props: { size: String } });

// An inline component gets its props from the declaration.
const props = { title: String, limit: Number, compact: Boolean, user: Object, size: parseSize };
defineWidget(
  "a-b",
  (given) => {
    exactly<string | undefined>()(given.title);
    exactly<number | undefined>()(given.limit);
    exactly<boolean | undefined>()(given.compact);
    exactly<object | undefined>()(given.user);
    exactly<"small" | "large" | undefined>()(given.size);
    return null;
  },
  { props },
);
defineWidget("a-b", ({ limit = 3 }) => limit.toFixed(), { props: { limit: Number } });

declare const Declared: (given: WidgetProps<typeof props>) => null;
defineWidget("a-b", Declared, { props });

declare const element: WidgetElement<typeof props>;
element.limit = 5;
exactly<string>()(element.title);
// @ts-expect-error limit is a number
element.limit = true;

const widget = mountWidget(document.querySelector("div"), Reviews, { props: { productId: "7" } });
widget.update({ limit: 2 });
mountWidget("#id", Bare).destroy();
// @ts-expect-error limit is a number
widget.update({ limit: "2" });
// @ts-expect-error productId is required
mountWidget("#id", Reviews);
// @ts-expect-error productId is a string
mountWidget("#id", Reviews, { props: { productId: 7 } });

exactly<HTMLElement>()(useWidget().host);

defineWidget("a-b", Bare, { styles: shadowStyles(""), formAssociated: true, delegatesFocus: true });
mountWidget("#id", Bare, { styles: shadowStyles("") });
// @ts-expect-error only a custom element can be a form's control
mountWidget("#id", Bare, { formAssociated: true });
// @ts-expect-error the styles are text
shadowStyles(new CSSStyleSheet());

declare const stars: number | undefined;
exactly<{ readonly disabled: boolean }>()(useFormField(stars));
useFormField(new FormData(), { error: !stars && "Choose a rating.", onReset: () => {} });
useFormField(stars, { onSet: (value) => exactly<string | File | FormData | null>()(value) });
// @ts-expect-error a number comes back as text
useFormField(stars, { onSet: (value: number) => value });
// @ts-expect-error a form cannot submit an object
useFormField({ stars });
// @ts-expect-error an error is the text to show
useFormField("", { error: true });
