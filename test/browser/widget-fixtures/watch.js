// The first script of each host page. It records what a host would notice.
window.host = {
  /** What reached `onerror` or `unhandledrejection`, or broke the page's policy. */
  disturbances: [],
  logged: [],
  events: [],
  text: (element) => element?.shadowRoot?.querySelector("p")?.textContent,
  /** The functions of each widget script that has loaded. */
  copies: () => {
    const detail = [];
    document.dispatchEvent(new CustomEvent("hand-over", { detail }));
    return detail;
  },
  /** Listens on the element, since a removed one's events reach no document. */
  follow: (element) => {
    element.addEventListener("released", () => host.events.push("released"));
    element.addEventListener("widget-error", ({ detail }) => host.events.push(detail.message));
    return element;
  },
};

addEventListener("error", ({ message }) => host.disturbances.push(message));
addEventListener("unhandledrejection", ({ reason }) => host.disturbances.push(`${reason}`));
addEventListener("securitypolicyviolation", (event) =>
  host.disturbances.push(event.violatedDirective),
);
console.error = (error) => host.logged.push(`${error}`);
