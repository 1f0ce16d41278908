"use client";

import { createInstance } from "./instance.js";
import { attributeOf, toProp } from "./props.js";
import type { ComponentType } from "./root.js";
import type {
  Declaration,
  DefineWidgetOptions,
  OptionsArgument,
  PropKind,
  Widget,
  WidgetProps,
} from "./types.js";

const createElementClass = <P extends object>(
  tag: string,
  component: ComponentType<P>,
  kinds: Declaration,
  styles: string | undefined,
): CustomElementConstructor => {
  const props = Object.keys(kinds);
  const attributes = props.map(attributeOf);

  return class extends HTMLElement {
    static observedAttributes = attributes;
    #shadow = this.attachShadow({ mode: "open" });
    #values: Record<string, unknown> = {};
    #instance: Widget<P> | undefined;

    static {
      for (const prop of props) {
        // The page relies on what `title` or `remove` does. Such a prop has only its attribute.
        if (prop in HTMLElement.prototype) continue;
        // biome-ignore lint/complexity/noThisInStatic: the class has no name
        Object.defineProperty(this.prototype, prop, {
          get() {
            return this.#values[prop];
          },
          set(given) {
            this.#set(prop, given);
          },
        });
      }
    }

    #set(prop: string, given: unknown): void {
      this.#values[prop] = toProp(tag, prop, kinds[prop] as PropKind, given);
      this.#sync();
    }

    /** A move is a removal and an insertion in one task, so look only once that is over. */
    #sync(): void {
      queueMicrotask(() => {
        if (this.isConnected) {
          this.#instance ??= createInstance(this.#shadow, component, styles);
          this.#instance.update(this.#values as P);
        } else {
          this.#instance?.destroy();
          this.#instance = undefined;
        }
      });
    }

    attributeChangedCallback(attribute: string, _old: unknown, text: string | null): void {
      this.#set(props[attributes.indexOf(attribute)] as string, text);
    }

    connectedCallback(): void {
      // A property set before the upgrade hides the accessor. Taken here, it outranks the markup.
      for (const prop of props) {
        if (!Object.hasOwn(this, prop)) continue;
        this.#set(prop, this[prop as keyof this]);
        delete this[prop as keyof this];
      }
      this.#sync();
    }

    disconnectedCallback(): void {
      this.#sync();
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
  if (typeof customElements === "undefined" || customElements.get(tag)) return;
  const element = createElementClass(tag, component, options?.props ?? {}, options?.styles);
  try {
    customElements.define(tag, element);
  } catch (cause) {
    // The browser's own message names the tag.
    throw process.env.NODE_ENV !== "production"
      ? new Error(
          `effect-micro-hooks: "${tag}" is not a valid tag name. Use lower case, start with a letter and include a hyphen, as in "acme-reviews".`,
          { cause },
        )
      : cause;
  }
};
