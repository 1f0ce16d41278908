export { defineWidget } from "./embed/define-widget.js";
export { mountWidget } from "./embed/mount-widget.js";
export type {
  DefineWidgetOptions,
  MountWidgetOptions,
  PropKind,
  Widget,
  WidgetElement,
  WidgetHost,
  WidgetProps,
} from "./embed/types.js";
export { useWidget } from "./embed/use-widget.js";
