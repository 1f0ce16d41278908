import { beforeAll, beforeEach, expect, test } from "vitest";
import { startRatingField } from "../../examples/rating-field/start.mjs";
import { inEachBrowser } from "./widget-fixtures/browsers.js";

let address;
beforeAll(async () => {
  const { links, close } = await startRatingField();
  [address] = Object.values(links);
  return close;
}, 180_000);

const star = (count) => rating.shadowRoot.querySelectorAll("label")[count - 1];
const entries = () => `${new URLSearchParams(new FormData(review))}`;
const focused = () => rating.shadowRoot.activeElement?.ariaLabel ?? document.activeElement.id;

inEachBrowser((tab) => {
  const verdict = () => tab.poll(() => rating.shadowRoot.querySelector("span").textContent);
  const sentText = () => tab.poll(() => sent.value);

  beforeEach(async () => {
    await tab.visit(address);
    await tab.poll(() => rating.shadowRoot?.textContent).toContain("4.3, in 128 ratings");
  });

  test("it has Tailwind's border and shadow, its font and the page's text", async () => {
    const looks = await tab.run(() => {
      const { borderTop, boxShadow } = getComputedStyle(
        rating.shadowRoot.querySelector("fieldset"),
      );
      const slotted = rating.shadowRoot.querySelector("slot").assignedElements();
      return [borderTop, boxShadow, slotted.map(({ textContent }) => textContent)];
    });
    expect(looks).toEqual([
      expect.stringMatching(/^2px solid/),
      expect.stringContaining("0px 4px 6px -1px"),
      ["speed", "noise"],
    ]);
    // A browser loads a font only for text that uses it.
    await tab.poll(() => [...document.fonts].map(({ status }) => status)).toEqual(["loaded"]);
  });

  test("by mouse, the form is refused, then sent, then reset", async () => {
    await tab.click(() => send);
    await tab.poll(focused).toBe("1 of 5");
    await sentText().toBe("");
    await tab.run(() =>
      review.addEventListener("change", () => host.events.push(new FormData(review).get("stars"))),
    );
    await tab.click(star, 4);
    await verdict().toBe("Very good");
    expect(await tab.run(() => host.events)).toEqual(["4"]);
    await tab.click(() => send);
    await sentText().toBe("Sent headline=&stars=4");
    await tab.click(() => document.querySelector("#clear"));
    await verdict().toBe("Not rated");
    expect([await tab.run(entries), await tab.run(() => review.checkValidity())]).toEqual([
      "headline=",
      false,
    ]);
  });

  test("by keyboard, the form is refused, then sent, then reset", async () => {
    await tab.run(() => headline.focus());
    await tab.press("h", "i", "Enter");
    await tab.poll(focused).toBe("1 of 5");
    await sentText().toBe("");
    await tab.press(" ", "ArrowRight", "ArrowRight");
    await verdict().toBe("Good");
    await tab.press("Enter");
    await sentText().toBe("Sent headline=hi&stars=3");
    await tab.press("Tab", "Tab", "Enter");
    await verdict().toBe("Not rated");
    expect(await tab.run(() => rating.shadowRoot.querySelector(":checked"))).toBeNull();
  });

  test("the label focuses it, and a reset returns to default-value", async () => {
    await tab.run(() => rating.setAttribute("default-value", "2"));
    await tab.click(() => document.querySelector("[for=rating]"));
    await tab.poll(focused).toBe("2 of 5");
    await tab.click(star, 5);
    await tab.poll(entries).toBe("headline=&stars=5");
    await tab.run(() => review.reset());
    await tab.poll(entries).toBe("headline=&stars=2");
  });

  test("after a click on the label, the arrow keys count from the chosen star", async () => {
    await tab.click(star, 4);
    await tab.click(() => document.querySelector("[for=rating]"));
    await tab.press("ArrowRight");
    await tab.poll(() => rating.value).toBe("5");
  });

  test("after Back the rating is there if the headline is, and a script can set it", async () => {
    await tab.click(() => headline);
    await tab.press("a");
    await tab.click(star, 4);
    await verdict().toBe("Very good");
    await tab.leaveAndReturn();
    await tab.watch();
    await tab.poll(() => rating.shadowRoot?.textContent).toContain("4.3, in 128 ratings");
    // Firefox restores no field of a page that was sent with `no-store`, as this one is.
    const isFirefox = await tab.run(() => navigator.userAgent.includes("Firefox"));
    await tab.poll(entries).toBe(isFirefox ? "headline=" : "headline=a&stars=4");
    await tab.run(() => {
      review.addEventListener("change", () => host.events.push("change"));
      rating.value = "2";
    });
    await verdict().toBe("Fair");
    expect(await tab.run(() => host.events)).toEqual([]);
  });

  test("while the form is disabled it takes no click or focus, and keeps its rating", async () => {
    await tab.click(star, 2);
    await tab.run(() => lock.focus());
    await tab.press(" ");
    await tab.poll(() => rating.shadowRoot.querySelectorAll("input:disabled").length).toBe(5);
    await tab.click(star, 5);
    await tab.run(() => rating.focus());
    expect(await tab.run(focused)).not.toMatch(/of 5$/);
    expect(await tab.run(entries)).toBe("");
    await tab.run(() => lock.focus());
    await tab.press(" ");
    await tab.poll(entries).toBe("headline=&stars=2");
    await tab.press("Tab", "Tab");
    await tab.poll(focused).toBe("2 of 5");
  });

  test("after Back, the form is disabled if its box is ticked", async () => {
    await tab.click(() => lock);
    await tab.leaveAndReturn();
    await tab.watch();
    const isTicked = await tab.run(() => !navigator.userAgent.includes("Firefox"));
    await tab
      .poll(() => [
        lock.checked,
        fields.disabled,
        rating.shadowRoot?.querySelector("input")?.matches(":disabled"),
      ])
      .toEqual([isTicked, isTicked, isTicked]);
  });

  test("a star's `input` event comes before `change`, and the form has the star by then", async () => {
    await tab.run(() => {
      for (const type of ["input", "change"])
        review.addEventListener(type, () => host.events.push(`${type} ${rating.value}`));
    });
    await tab.click(star, 4);
    await tab.poll(() => host.events).toEqual(["input 4", "change 4"]);
  });

  test("it works when the other ratings do not load", async () => {
    await tab.run(() => rating.setAttribute("product-id", "unknown"));
    await tab.poll(() => rating.shadowRoot.textContent).toContain("unavailable");
    await tab.click(star, 1);
    await tab.poll(entries).toBe("headline=&stars=1");
  });
});
