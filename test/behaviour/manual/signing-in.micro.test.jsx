// Runs the three apps of docs/signing-in.md, taken from the page itself.
import { describe, expect, test, vi } from "vitest";
import { fetchJson, latestValue, mutation, query, useAtomMutation, useAtomValue } from "#hooks";
import { Fx, service } from "#programs";
import { consoleLog, flush, mount } from "../../support/harness.jsx";
import { press, sample } from "../atoms/samples.js";
import { as, User } from "../atoms/services.js";

const PAGE = "signing-in.md";

const stubFetch = (respond) =>
  vi.stubGlobal("fetch", async (...args) => {
    const request = new Request(...args);
    return respond(request, new URL(request.url).pathname);
  });

/** Shows a query's value, and adds to `shown` each one that it has rendered for `user`. */
const Reader = ({ atom, user, shown }) => {
  const value = latestValue(useAtomValue(atom));
  if (value) shown?.add(`${user} saw ${value}`);
  return <p>{value}</p>;
};

const shows = (page, text) =>
  expect.poll(() => page.container.querySelector("p")?.textContent).toBe(text);

describe("a cookie app", () => {
  const open = async (cookie) => {
    const server = { cookie, saved: [], isDown: false, refusals: 0 };
    const { refuseOtherUser } = sample(PAGE, "A cookie app", {}, { index: 2 });
    stubFetch(async (request, path) => {
      if (request.method === "POST") await server.beforeSave?.();
      if (server.isDown) server.refusals++;
      if (server.isDown) return new Response(null, { status: 503 });
      if (path === "/me") return Response.json({ id: server.cookie });
      if (path === "/session") return Response.json((server.cookie = null));
      const refusal = refuseOtherUser(request, server.cookie);
      if (refusal) return refusal;
      if (request.method === "POST") server.saved.push(server.cookie);
      return Response.json(`mail of ${server.cookie}`);
    });

    const shown = new Set();
    const { SignOut } = sample(PAGE, "A cookie app", {}, { index: 1 });
    const Pages = ({ user, recheck }) => {
      const [, save] = useAtomMutation(send);
      server.recheck = recheck;
      return (
        <>
          <Reader atom={inbox()} user={user} shown={shown} />
          <input />
          <button type="button" onClick={() => save()}>
            Save
          </button>
          <SignOut recheck={recheck} />
        </>
      );
    };
    const { App, asUser, inbox } = sample(PAGE, "A cookie app", { Pages });
    const send = mutation("send", () =>
      asUser((headers) => fetchJson("/inbox", { method: "POST", headers })),
    );
    const page = mount(<App />);
    await shows(page, `mail of ${cookie}`);
    await flush();
    return { server, page, shown };
  };

  test("follows a sign-in from another tab, and saves nothing into that account", async () => {
    consoleLog.expected = true;
    const { server, page, shown } = await open("Zoë 李");
    await press(page, "Save");
    await expect.poll(() => server.saved).toEqual(["Zoë 李"]);
    page.container.querySelector("input").value = "a draft";

    server.cookie = "Bob";
    await press(page, "Save");
    await shows(page, "mail of Bob");
    expect([server.saved, page.container.querySelector("input").value]).toEqual([["Zoë 李"], ""]);
    expect([...shown]).toEqual(["Zoë 李 saw mail of Zoë 李", "Bob saw mail of Bob"]);
  });

  test("keeps its page and its save when asking again fails", async () => {
    const { server, page } = await open("Ada");
    let letSave;
    server.beforeSave = () => new Promise((resolve) => (letSave = resolve));
    await press(page, "Save");
    page.container.querySelector("input").value = "a draft";
    server.isDown = true;
    server.recheck();
    await expect.poll(() => server.refusals).toBe(1);
    await flush();
    server.isDown = false;
    letSave();
    await expect.poll(() => server.saved).toEqual(["Ada"]);
    expect(page.container.querySelector("input").value).toBe("a draft");
  });

  test("signs out only once the server has", async () => {
    const { server, page, shown } = await open("Ada");
    server.isDown = true;
    await press(page, "Sign out");
    await expect.poll(() => page.container.textContent).toMatch(/mail of Ada.*Still signed in/);
    await flush();
    server.isDown = false;
    await press(page, "Still signed in. Try again");
    await shows(page, "mail of null");
    expect([...shown]).toEqual(["Ada saw mail of Ada", "null saw mail of null"]);
  });
});

test("a token app shows each user only their own data, though an answer comes late", async () => {
  const answers = [];
  stubFetch(async ({ headers }) => {
    await new Promise((answer) => answers.push(answer));
    return Response.json(`mail for ${headers.get("authorization")}`);
  });
  const shown = new Set();
  let user;
  const SignIn = ({ onSignIn }) =>
    ["Ada", "Bob"].map((id) => (
      <button key={id} type="button" onClick={() => onSignIn({ id: (user = id), token: id })}>
        {id}
      </button>
    ));
  const Pages = ({ onSignOut }) => (
    <>
      <Reader atom={inbox()} user={user} shown={shown} />
      <button type="button" onClick={onSignOut}>
        Sign out
      </button>
    </>
  );
  const { App, inbox } = sample(PAGE, "A token app", { SignIn, Pages });
  const page = mount(<App />);
  const signIn = async (id, requests) => {
    await press(page, id);
    await expect.poll(() => answers.length).toBe(requests);
  };
  await signIn("Ada", 1);
  answers[0]();
  await shows(page, "mail for Bearer Ada");
  await press(page, "Sign out");
  await signIn("Bob", 2);
  await press(page, "Sign out");
  await signIn("Ada", 3);
  answers[1]();
  await flush();
  await shows(page, "");
  answers[2]();
  await shows(page, "mail for Bearer Ada");
  expect([...shown]).toEqual(["Ada saw mail for Bearer Ada"]);
});

test("a route loader's text is used only by its user, whom the page then follows", async () => {
  const loads = [];
  const inbox = query(
    "inbox",
    () => Fx.map(service(User), (user) => loads.push(user) && `mail of ${user}`),
    { staleTime: 60_000 },
  );
  const shown = new Set();
  let [cookie, rootUser] = ["Ada", "Ada"];
  const { loader, InboxRoute, Root } = sample(PAGE, "A route loader", {
    userOf: async () => cookie,
    servicesFor: as,
    inbox,
    Inbox: () => <Reader atom={inbox()} user={rootUser} shown={shown} />,
  });
  const load = () => loader({ request: new Request("http://localhost/inbox") });
  const revalidate = vi.fn();
  const tree = (text) => (
    <Root user={rootUser} revalidate={revalidate}>
      <InboxRoute loaderData={text} />
    </Root>
  );
  const adas = await load();
  const page = mount(tree(adas));
  expect(page.container.textContent).toBe("mail of Ada");
  await flush();

  cookie = "Bob";
  const bobs = await load();
  page.rerender(tree(bobs));
  await expect.poll(() => revalidate.mock.calls).toEqual([[]]);
  expect(page.container.textContent).toBe("mail of Ada");
  rootUser = "Bob";
  page.rerender(tree(bobs));
  expect(page.container.textContent).toBe("mail of Bob");
  await flush();

  // Back replays the first text.
  page.rerender(tree(adas));
  await flush();
  expect([...shown]).toEqual(["Ada saw mail of Ada", "Bob saw mail of Bob"]);
  expect(loads).toEqual(["Ada", "Bob"]);
});
