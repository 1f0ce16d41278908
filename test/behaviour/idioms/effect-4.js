// Ordinary Effect 4 code, which knows nothing of the hooks.
import * as Config from "effect/Config";
import * as ConfigProvider from "effect/ConfigProvider";
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import * as Layer from "effect/Layer";
import * as Logger from "effect/Logger";
import * as Schedule from "effect/Schedule";
import * as Schema from "effect/Schema";
import * as SubscriptionRef from "effect/SubscriptionRef";
import * as Tracer from "effect/Tracer";
import * as TestClock from "effect/testing/TestClock";

class Database extends Context.Service()("Database") {}

export class NotFound extends Schema.TaggedError()("NotFound", { id: Schema.Number }) {}

const decodeProduct = Schema.decodeUnknownEffect(Schema.Struct({ name: Schema.String }));

class Products extends Context.Service()("Products", {
  make: Effect.map(Database, (rows) => ({
    find: Effect.fn("Products.find")(function* (id) {
      yield* Effect.annotateCurrentSpan({ id });
      yield* Effect.log(`finding ${id}`);
      return yield* rows[id] ? decodeProduct(rows[id]) : new NotFound({ id });
    }),
  })),
}) {}

export const productsLayer = (rows) =>
  Layer.effect(Products, Products.make).pipe(Layer.provide(Layer.succeed(Database, rows)));

export const findProduct = (id) => Products.use((products) => products.find(id));

export const tags = { decode: "SchemaError", timeout: "TimeoutError" };

export const telemetryLayer = (lines, spans) =>
  Layer.merge(
    Logger.layer([Logger.make(({ message }) => lines.push(...message))]),
    Layer.succeed(
      Tracer.Tracer,
      Tracer.make({
        span: (options) => {
          const span = new Tracer.NativeSpan(options);
          spans.push(span);
          return span;
        },
      }),
    ),
  );

export const port = Config.Int("PORT");

export const configLayer = (values) => ConfigProvider.layer(ConfigProvider.fromUnknown(values));

export const withRetries = (attempt) =>
  attempt.pipe(
    Effect.retry({ schedule: Schedule.exponential("1 minute") }),
    Effect.timeout("5 minutes"),
  );

export const testClockLayer = TestClock.layer();

export const advance = TestClock.adjust;

export const changesOf = SubscriptionRef.changes;

export const loadHttp = async () => ({
  FetchHttpClient: await import("effect/http/FetchHttpClient"),
  HttpClient: await import("effect/http/HttpClient"),
});
