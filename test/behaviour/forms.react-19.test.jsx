import { expect, test } from "vitest";
import { useOptimisticEffect } from "#hooks";
import { fireEvent } from "#ui";
import { flush, gate, mount } from "../support/harness.jsx";
import { mountReviewForm } from "../support/review-form.jsx";

const action = (dispatch) => ({ action: dispatch });

test("dispatch is a form's action, where isPending shows at once", async () => {
  const save = gate();
  const form = mountReviewForm(action, save.program);
  await form.submit("Fine");
  expect(form.status()).toBe("saving");
  await save.succeed();
  expect(form.status()).toBe("success");
  expect(form.sent).toEqual([{ text: "Fine", intent: "publish" }]);
});

test("React resets the fields after a failure, and the error shows", async () => {
  const save = gate();
  const form = mountReviewForm(action, save.program);
  await form.submit("Too short");
  await save.fail("Write more");
  expect([form.status(), form.input.value]).toEqual(["Write more", ""]);
});

test("an optimistic update with no program shows while the form's action is under way", async () => {
  let finish;
  const Form = () => {
    const [shown, setOptimistic] = useOptimisticEffect("before");
    const save = async () => {
      setOptimistic("after");
      await new Promise((resolve) => (finish = resolve));
    };
    return <form action={save}>{shown}</form>;
  };
  const { container } = mount(<Form />);
  fireEvent.submit(container.firstChild);
  await flush();
  const text = container.textContent;
  finish();
  expect(text).toBe("after");
});
