// Effect 4 keeps the layers that it has built in a service, so that providing one again reuses it.
// Effect 3 has no such service, and builds a layer each time it is provided.
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import * as Layer from "effect/Layer";
import type * as Scope from "effect/Scope";

interface BuiltLayers {
  get(layer: unknown, scope: unknown): unknown;
  /** Only on a provider's: what was in force before its `layer`, such as a `runtime`'s. */
  readonly beneath?: BuiltLayers | undefined;
}

/** Stands for `Layer.CurrentMemoMap`, a name that Effect 3 lacks. */
const BUILT_LAYERS_KEY = "effect/Layer/CurrentMemoMap";
const BUILT_LAYERS = { key: BUILT_LAYERS_KEY } as never;

/** Effect 4 shows a context's services as `mapUnsafe`. `Context.getOption` would bundle Option. */
const builtLayersOf = (context: object): BuiltLayers | undefined =>
  (context as { mapUnsafe?: ReadonlyMap<string, BuiltLayers> }).mapUnsafe?.get(BUILT_LAYERS_KEY);

/** Builds all of `layer` anew, and gives a context under which programs reuse what it built. */
export const buildLayer = (
  layer: Layer.Layer<never, unknown>,
  scope: Scope.Scope,
): Effect.Effect<Context.Context<never>, unknown> =>
  Effect.flatMap(Effect.context<never>(), (before) =>
    Effect.map(
      Effect.flatMap(Layer.makeMemoMap, (empty) => Layer.buildWithMemoMap(layer, empty, scope)),
      (built) => {
        const own = builtLayersOf(built);
        if (!own) return built;
        const beneath = builtLayersOf(before);
        const both: BuiltLayers = {
          beneath,
          get: (...at) => own.get(...at) ?? beneath?.get(...at),
        };
        return Context.add(built, BUILT_LAYERS, Object.setPrototypeOf(both, own) as never);
      },
    ),
  );

/** Keeps `next` from reusing a parent provider's layers, which were built with other inputs. */
export const withoutParentLayers = <A, E, R>(
  next: Effect.Effect<A, E, R>,
): Effect.Effect<A, E, R> =>
  Effect.flatMap(Effect.context<never>(), (context) => {
    const parents = builtLayersOf(context);
    return parents && "beneath" in parents
      ? Effect.provide(next, Context.add(context, BUILT_LAYERS, parents.beneath as never))
      : next;
  });
