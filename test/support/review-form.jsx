import { useActionStateEffect } from "#hooks";
import { flush, mount } from "./harness.jsx";

/** A form whose action is `program`. `connect` turns `dispatch` into the form's props. */
export const mountReviewForm = (connect, program) => {
  const sent = [];
  const Form = () => {
    const [state, dispatch, isPending] = useActionStateEffect((_, data) => {
      sent.push(Object.fromEntries(data));
      return program;
    });
    return (
      <form {...connect(dispatch)}>
        <input name="text" />
        {["draft", "publish"].map((intent) => (
          <button key={intent} name="intent" value={intent} />
        ))}
        <p>{isPending ? "saving" : (state.error ?? state._tag)}</p>
      </form>
    );
  };
  const { container } = mount(<Form />);
  const input = container.querySelector("input");
  return {
    sent,
    input,
    status: () => container.querySelector("p").textContent,
    submit: (text, intent = "publish") => {
      input.value = text;
      container.querySelector(`[value=${intent}]`).click();
      return flush();
    },
  };
};
