// Small widgets whose tags start with this script's name, and the functions to make others.
import { defineWidget, mountWidget, shadowStyles, useFormField, useWidget } from "#embed-entry";
import { useLayoutEffect, useState } from "#ui-hooks";
import { createPortal } from "#ui-portal";
import { h } from "#ui-render";

const prefix = new URL(document.currentScript.src).pathname.slice(1, -".js".length);

const Props = ({ label = "none", limit = 3, compact = "unset", user = "nobody", userID }) => (
  <p>{JSON.stringify({ label, limit, compact, user, userID })}</p>
);
defineWidget(`${prefix}-props`, Props, {
  props: { label: String, limit: Number, compact: Boolean, user: Object, userID: Number },
});

const Field = ({ name, initial = "", required, fault }) => {
  const { emit } = useWidget();
  const [text, setText] = useState(initial);
  const { disabled } = useFormField(text, {
    error: required && !text && "Write something.",
    onReset: () => setText(initial),
  });
  useLayoutEffect(() => emit("edited", text), [emit, text]);
  if (fault) throw new Error("fault");
  return (
    <>
      <button hidden />
      <input value={text} disabled={disabled} onInput={(event) => setText(event.target.value)} />
      <p>{`${name} ${disabled ? "disabled" : "enabled"}`}</p>
    </>
  );
};
const props = { name: String, initial: String, required: Boolean, fault: Boolean };
defineWidget(`${prefix}-field`, Field, { props, formAssociated: true, delegatesFocus: true });
defineWidget(`${prefix}-plain-field`, Field, { props, formAssociated: true });

/** As near to an `<input>` as a field gets. With `plain`, it has no `onSet`. */
const Input = ({ type = "text", initial = "", required, plain }) => {
  const [text, setText] = useState(initial);
  const { disabled } = useFormField(text, {
    error: required && !text && "Write something.",
    onReset: () => setText(initial),
    onSet: plain ? undefined : (value) => setText(value ?? ""),
  });
  const onInput = (event) => setText(event.target.value);
  return <input type={type} value={text} disabled={disabled} onInput={onInput} />;
};
const inputProps = { type: String, initial: String, required: Boolean, plain: Boolean };
defineWidget(`${prefix}-input`, Input, { props: inputProps, formAssociated: true });
defineWidget(`${prefix}-delegating-input`, Input, {
  props: inputProps,
  formAssociated: true,
  delegatesFocus: true,
});

/** One field of many inputs. The town is there only once a land has been chosen. */
const Order = () => {
  const [order, setOrder] = useState({ land: "", town: "", gift: false, size: "S", note: "" });
  useFormField(JSON.stringify(order));
  const edit = ({ target: { name, type, value, checked } }) =>
    setOrder({ ...order, [name]: type === "checkbox" ? checked : value });
  const radio = (size) => (
    <input type="radio" name="size" value={size} checked={order.size === size} onChange={edit} />
  );
  return (
    <>
      {radio("S")}
      {radio("M")}
      {radio("L")}
      <select name="land" value={order.land} onChange={edit}>
        <option value="" />
        <option>Peru</option>
      </select>
      {order.land && <input name="town" value={order.town} onInput={edit} />}
      <input type="checkbox" name="gift" checked={order.gift} onChange={edit} />
      <textarea name="note" value={order.note} onInput={edit} />
      <b>Order</b>
    </>
  );
};
defineWidget(`${prefix}-order`, Order, { formAssociated: true, delegatesFocus: true });

/** No field. It has its input only once it is `ready`. */
const Search = ({ ready, prefix = "" }) => (ready ? <input /> : <p>{`${prefix}Loading`}</p>);
defineWidget(`${prefix}-search`, Search, {
  props: { ready: Boolean, prefix: String },
  delegatesFocus: true,
});

const note = (what) => (event) => host.events.push(`${what} ${event.target.localName}`);
const Slots = ({ portal }) => {
  const { host: element } = useWidget();
  return (
    <menu
      style={{ padding: 20 }}
      onClickCapture={note("capture")}
      onClick={note("click")}
      onKeyDown={note("key")}
      onMouseEnter={() => host.hovers.push("enter")}
      onMouseLeave={() => host.hovers.push("leave")}
    >
      <p>own</p>
      <slot />
      {portal && createPortal(<i>portal</i>, element)}
    </menu>
  );
};
host.hovers = [];
defineWidget(`${prefix}-slots`, Slots, { props: { portal: Boolean } });

document.addEventListener("hand-over", ({ detail }) =>
  detail.push({ defineWidget, mountWidget, shadowStyles, useFormField, h }),
);
