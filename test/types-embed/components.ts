// Classes and wrapped components, whose props the UI libraries add to.
import { defineWidget as definePreactWidget } from "effect-micro-hooks/compat/embed";
import { defineWidget as defineReactWidget } from "effect-micro-hooks/embed";
import * as Preact from "preact";
import * as React from "react";

type Props = { limit: number };
class ReactClass extends React.Component<Props> {}
class PreactClass extends Preact.Component<Props> {
  render = () => null;
}
declare const PreactFunction: Preact.FunctionComponent<Props>;
const ReactMemo = React.memo((props: Props) => props.limit);

defineReactWidget("a-b", ReactClass, { props: { limit: Number } });
defineReactWidget("a-b", ReactMemo, { props: { limit: Number } });
definePreactWidget("a-b", PreactClass, { props: { limit: Number } });
definePreactWidget("a-b", PreactFunction, { props: { limit: Number } });
// @ts-expect-error limit is a number
defineReactWidget("a-b", ReactMemo, { props: { limit: String } });
// @ts-expect-error limit is a number
definePreactWidget("a-b", PreactClass, { props: { limit: String } });
