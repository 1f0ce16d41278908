// Written to the API of react-effect-hooks 0.4, but for the path in the last import.
import * as Effect from "effect/Effect";
import type * as Runtime from "effect/Runtime";
import {
  type AsyncState,
  EffectRuntimeProvider,
  idle,
  isFailure,
  isIdle,
  isPending,
  isSuccess,
  useActionStateEffect,
  useEffectReducer,
  useEffectState,
  useOptimisticEffect,
  useRunEffect,
  useTransitionEffect,
} from "#effect-entry";

export interface Shop {
  readonly price: Effect.Effect<number, Error>;
  readonly order: Effect.Effect<string, Error>;
  readonly like: Effect.Effect<number, Error>;
}

const describeOrder = (order: AsyncState<string, Error>): string => {
  if (isIdle(order)) return "not ordered";
  if (isPending(order)) return "ordering";
  if (isFailure(order)) return order.error.message;
  return isSuccess(order) ? order.value : (order satisfies never);
};

const Basket = ({ shop }: { shop: Shop }) => {
  const [notice, setNotice, setNoticeAsEffect] = useEffectState<string, never, never>(() => "");
  const [price, setPrice] = useEffectState<number, Error>(0, (error) => setNotice(error.message));
  const [likes, setLikes] = useOptimisticEffect<number, Error, never>(10, (_, total) => total);
  const [isClearing, startTransition] = useTransitionEffect();
  const [order, placeOrder, isOrdering] = useActionStateEffect<string, Error, never>(
    (previous) => (isSuccess(previous) ? Effect.succeed("already ordered") : shop.order),
    idle<string, Error>(),
  );
  const [count, change] = useEffectReducer<number, 1 | -1, string, never>(
    (current, by) => (current + by < 0 ? Effect.fail("empty") : Effect.succeed(current + by)),
    0,
    setNotice,
  );
  useRunEffect(Effect.log(`count ${count}`), [count]);

  const clear = () => startTransition(() => Effect.andThen(shop.price, setNoticeAsEffect("")));

  return (
    <>
      <p>{`${count} at ${price}, ${likes} likes, ${describeOrder(order)}`}</p>
      <output>{isClearing ? "clearing" : notice}</output>
      <button onClick={() => change(1)}>Add</button>
      <button onClick={() => change(-1)}>Remove</button>
      <button onClick={() => setPrice(shop.price)}>Price</button>
      <button onClick={() => setLikes((current) => current + 1, shop.like)}>Like</button>
      <button onClick={clear}>Clear</button>
      <button onClick={placeOrder} disabled={isOrdering}>
        Order
      </button>
    </>
  );
};

export const BasketApp = ({ runtime, shop }: { runtime: Runtime.Runtime<never>; shop: Shop }) => (
  <EffectRuntimeProvider runtime={runtime}>
    <Basket shop={shop} />
  </EffectRuntimeProvider>
);
