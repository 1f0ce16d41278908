"use client";

import { inDevelopment } from "../core/development.js";
import { later } from "../core/later.js";
import { autofocus, focusOnceRendered } from "./focus.js";
import { formCallbacks, type Restored, restoredStates } from "./forms/callbacks.js";
import { createInstance, windowOf } from "./instance.js";
import { propsByAttribute, toProp } from "./props.js";
import type { ComponentType } from "./root.js";
import { styleEdits } from "./styles/edits.js";
import type {
  Declaration,
  DefineWidgetOptions,
  ElementOptions,
  OptionsArgument,
  PropKind,
  Widget,
  WidgetProps,
} from "./types.js";

/** These find an accessor anywhere up the chain of prototypes. Every engine has them. */
interface Accessors {
  __lookupGetter__(name: string): (() => unknown) | undefined;
  __lookupSetter__(name: string): unknown;
}

const createElementClass = <P extends object>(
  tag: string,
  component: ComponentType<P>,
  {
    props: kinds = {},
    styles,
    formAssociated,
    delegatesFocus = false,
  }: ElementOptions & { props?: Declaration },
): CustomElementConstructor => {
  const props = Object.keys(kinds);
  const attributes = propsByAttribute(props);

  return class extends HTMLElement {
    static observedAttributes = Object.keys(attributes);
    static formAssociated = formAssociated;
    #shadow = this.attachShadow({ mode: "open", delegatesFocus });
    #values: Record<string, unknown> = {};
    #instance: Widget<P> | undefined;

    static {
      const native = HTMLElement.prototype as HTMLElement & Accessors;
      for (const prop of props) {
        // The page relies on what `title` or `remove` does. Such a prop has only its attribute. But
        // a read-only one, such as `prefix`, needs a setter, or React 19's write to it would throw.
        const readOnly = !native.__lookupSetter__(prop) && native.__lookupGetter__(prop);
        if (prop in native && !readOnly) continue;
        // biome-ignore lint/complexity/noThisInStatic: the class has no name
        Object.defineProperty(this.prototype, prop, {
          get() {
            return readOnly ? readOnly.call(this) : this.#values[prop];
          },
          set(given) {
            // Preact writes "" to take a prop away. Vue writes it for a bare Boolean, but only to
            // a property that holds no boolean yet.
            const isRemoval = given === "" && typeof this.#values[prop] === "boolean";
            this.#set(prop, isRemoval ? null : given);
          },
        });
      }
    }

    #set(prop: string, given: unknown, attribute?: string): void {
      this.#values[prop] = toProp(tag, prop, kinds[prop] as PropKind, given, attribute);
      this.#sync();
    }

    /** A move is a removal and an insertion in one task, so look only once that is over. */
    #sync(): void {
      later(() => {
        if (this.isConnected && windowOf(this)) {
          if (!this.#instance) autofocus(this);
          this.#instance ??= createInstance(this.#shadow, component, styles, (crashed) => {
            // A crashed one keeps its place, so that a change of props does not bring it back.
            if (!crashed) this.#instance = undefined;
          });
          this.#instance.update(this.#values as P);
        } else {
          this.#instance?.destroy();
          this.#instance = undefined;
        }
      });
    }

    attributeChangedCallback(attribute: string, _old: unknown, text: string | null): void {
      this.#set(attributes[attribute] as string, text, attribute);
    }

    connectedCallback(): void {
      // A property set before the upgrade hides the accessor. Taken here, it outranks the markup.
      for (const name of Object.keys(this) as (keyof this)[]) {
        if (!(name in this.constructor.prototype)) continue;
        const early = this[name];
        delete this[name];
        this[name] = early;
      }
      this.#sync();
    }

    disconnectedCallback(): void {
      this.#sync();
    }

    override focus(options?: FocusOptions): void {
      super.focus(options);
      focusOnceRendered(this, this.#shadow, options);
    }

    formResetCallback(): void {
      formCallbacks.get(this)?.onReset();
    }

    formDisabledCallback(): void {
      formCallbacks.get(this)?.checkDisabled();
    }

    formStateRestoreCallback(...restored: Restored): void {
      restoredStates.set(this, restored);
      formCallbacks.get(this)?.onRestore();
    }
  };
};

/**
 * Defines a custom element that renders `component` into an open shadow root. Each of `props` is a
 * kebab-case attribute and a property. It does nothing on a server, or if `tag` is already defined.
 *
 * @example
 * defineWidget("acme-reviews", Reviews, { props: { productId: String, limit: Number }, styles: css });
 */
export const defineWidget = <
  D extends Declaration = Record<never, never>,
  P extends object = WidgetProps<D>,
>(
  tag: string,
  component: ComponentType<P>,
  ...[options]: OptionsArgument<P, DefineWidgetOptions<D, NoInfer<P>>>
): void => {
  inDevelopment(() => {
    const edits = styleEdits[tag];
    if (edits) edits.redefined = options ?? {};
    else styleEdits[tag] = { listeners: new Set() };
    for (const restyle of edits?.listeners ?? []) restyle();
  });
  if (!globalThis.customElements || customElements.get(tag)) return;
  const element = createElementClass(tag, component, options ?? {});
  try {
    customElements.define(tag, element);
  } catch (cause) {
    inDevelopment(() => {
      throw new Error(
        `effect-micro-hooks: "${tag}" is not a valid tag name. Use lower case, start with a letter and include a hyphen, as in "acme-reviews".`,
        { cause },
      );
    });
    // The browser's own message names the tag.
    throw cause;
  }
};
