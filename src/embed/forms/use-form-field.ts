"use client";

import { inDevelopment } from "../../core/development.js";
import { useCommit, useLifetime, useState } from "../../host/hooks.js";
import type { FormFieldOptions, FormFieldValue } from "../types.js";
import { useWidget } from "../use-widget.js";
import { type Field, formLinkOf } from "./internals.js";

const expectFormControl = (host: HTMLElement): void => {
  if ((host.constructor as { formAssociated?: boolean }).formAssociated) return;
  let message = `<${host.localName}> is not formAssociated`;
  inDevelopment(() => {
    message = `effect-micro-hooks: useFormField was called, but ${message}. Render this component through defineWidget, with { formAssociated: true }.`;
  });
  throw new Error(message);
};

/**
 * Gives the form around a `formAssociated` widget a value and a validity. Call it in one component
 * of the widget. `disabled` follows the element's attribute and the fieldsets around it.
 *
 * @example
 * const { disabled } = useFormField(stars, {
 *   error: stars ? undefined : "Choose a rating.",
 *   onReset: () => setStars(undefined),
 * });
 */
export const useFormField = (
  value: FormFieldValue,
  options?: FormFieldOptions,
): { readonly disabled: boolean } => {
  const { host } = useWidget();
  expectFormControl(host);
  const { join, publish } = formLinkOf(host);
  const given = { ...options, value };
  const isDisabled = (): boolean => host.matches(":disabled");
  const [disabled, setDisabled] = useState(isDisabled);
  const [field] = useState<Field>({ given, checkDisabled: () => setDisabled(isDisabled()) });

  useCommit(() => {
    field.given = given;
    publish();
  });

  useLifetime(() => {
    const leave = join(field);
    // It may have changed since the render.
    field.checkDisabled();
    return leave;
  }, [field]);

  return { disabled };
};
