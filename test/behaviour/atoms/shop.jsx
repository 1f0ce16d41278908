// A page on marks, and the server behind it. The server's values are whatever `stock` has.
import { query, useAtomMutation, useMarkCookie } from "#hooks";
import { Fx } from "#programs";
import { flush, gate } from "../../support/harness.jsx";
import { ADA, openApp, PLACES } from "../users/helpers.jsx";
import { markInCookie, request, Show } from "./payloads.jsx";

/** A query with a gate for each load. */
export const gatedQuery = (name, options) => {
  const loads = [];
  const load = (id) =>
    Fx.suspend(() => {
      loads.push(Object.assign(gate(), { id }));
      return loads.at(-1).program;
    });
  return [query(name, load, options), loads];
};

/** The text of a request that has loaded one value, for the query of this name and arguments. */
export const textWith = ([name, ...args], value, options) =>
  request((server) => server.prefetch(query(name, () => Fx.succeed(value))(...args)), options);

export const openShop = async ({ Carrier, place = PLACES[0], options, wrap = (it) => it }) => {
  const [inner, loads] = gatedQuery("item", { tags: (id) => ["items", `item ${id}`], ...options });
  const item = wrap(inner);
  const saves = [];
  const useShop = () => {
    useMarkCookie();
    const save = () => Fx.suspend(() => saves[saves.push(gate()) - 1].program);
    return useAtomMutation(save, {
      optimistic: (update, id, edit) => update(item(id), edit),
    })[1];
  };
  const app = await openApp(place, ADA, useShop);
  const shop = { app, item, loads, saves, frames: [], layoutFrames: [] };
  let layout;

  /** The text of a request that is made now, and finds these values. */
  shop.send = (stock, mark = markInCookie()) => {
    const onServer = query("item", (id) => Fx.succeed(stock[id]));
    const prepare = (server) =>
      Promise.all(Object.keys(stock).map((id) => server.prefetch(onServer(id))));
    return request(prepare, { user: "Ada", mark });
  };
  const show = (route) =>
    app.show(
      <>
        {layout}
        {route}
      </>,
    );
  let routes = 0;
  /** Shows a new route, which reads one item. `frames` starts afresh. */
  shop.visit = (text, id = "a") => {
    shop.frames = [];
    return show(
      <Carrier key={routes++} state={text}>
        {id && <Show atom={item(id)} log={shop.frames} />}
      </Carrier>,
    );
  };
  shop.leave = () => show(null);
  /** Has the layout read the item "a", and loads a value for it. */
  shop.load = async (value) => {
    layout = <Show atom={item("a")} log={shop.layoutFrames} />;
    await shop.leave();
    await loads.at(-1).succeed(value);
    loads.length = 0;
  };
  shop.clearLayout = () => {
    layout = undefined;
    return shop.leave();
  };
  shop.act = (change) => {
    change(app.store, item);
    return flush();
  };
  shop.beginSave = (edit, id = "a") => {
    app.current(id, edit);
    return flush();
  };
  return shop;
};
