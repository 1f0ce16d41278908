import { expect, test, vi } from "vitest";
import { handleSubmit } from "#hooks";
import { flush, gate, mount } from "../support/harness.jsx";
import { mountReviewForm } from "../support/review-form.jsx";

const onSubmit = (dispatch) => ({ onSubmit: handleSubmit(dispatch) });

test("a rejected form shows the error and keeps the typed text", async () => {
  const save = gate();
  const form = mountReviewForm(onSubmit, save.program);
  await form.submit("Too short");
  expect(form.status()).toBe("saving");
  await save.fail("Write more");
  expect([form.status(), form.input.value]).toEqual(["Write more", "Too short"]);
});

test("the data has the fields and the button that submitted them", async () => {
  const save = gate();
  const form = mountReviewForm(onSubmit, save.program);
  await form.submit("Fine", "draft");
  await form.submit("Better", "publish");
  await save.succeed();
  expect(form.sent).toEqual([
    { text: "Fine", intent: "draft" },
    { text: "Better", intent: "publish" },
  ]);
});

test("the default is prevented, and a submitter is optional", async () => {
  const dispatch = vi.fn();
  const { container } = mount(
    <form onSubmit={handleSubmit(dispatch)}>
      <input name="text" defaultValue="Fine" />
    </form>,
  );
  const event = new Event("submit", { bubbles: true, cancelable: true });
  container.firstChild.dispatchEvent(event);
  await flush();
  expect(event.defaultPrevented).toBe(true);
  expect(dispatch.mock.calls.map(([data]) => [...data])).toEqual([[["text", "Fine"]]]);
});
