// Ordinary Effect 3 code, which knows nothing of the hooks.
import * as Config from "effect/Config";
import * as ConfigProvider from "effect/ConfigProvider";
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import * as Layer from "effect/Layer";
import * as Logger from "effect/Logger";
import * as Schedule from "effect/Schedule";
import * as Schema from "effect/Schema";
import * as TestClock from "effect/TestClock";
import * as TestContext from "effect/TestContext";
import * as Tracer from "effect/Tracer";

class Database extends Context.Tag("Database")() {}

export class NotFound extends Schema.TaggedError()("NotFound", { id: Schema.Number }) {}

const Product = Schema.Struct({ name: Schema.String });

class Products extends Effect.Service()("Products", {
  effect: Effect.gen(function* () {
    const rows = yield* Database;
    const find = Effect.fn("Products.find")(function* (id) {
      yield* Effect.annotateCurrentSpan("id", id);
      yield* Effect.log(`finding ${id}`);
      if (!rows[id]) return yield* new NotFound({ id });
      return yield* Schema.decodeUnknown(Product)(rows[id]);
    });
    return { find };
  }),
}) {}

export const productsLayer = (rows) =>
  Products.Default.pipe(Layer.provide(Layer.succeed(Database, rows)));

export const findProduct = (id) => Effect.flatMap(Products, (products) => products.find(id));

export const tags = { decode: "ParseError", timeout: "TimeoutException" };

export const telemetryLayer = (lines, spans) =>
  Layer.merge(
    Logger.replace(
      Logger.defaultLogger,
      Logger.make(({ message }) => lines.push(...message)),
    ),
    Layer.unwrapEffect(
      Effect.map(Effect.tracer, (native) =>
        Layer.setTracer(
          Tracer.make({
            context: (run) => run(),
            span: (...args) => {
              const span = native.span(...args);
              spans.push(span);
              return span;
            },
          }),
        ),
      ),
    ),
  );

export const port = Config.integer("PORT");

export const configLayer = (values) => Layer.setConfigProvider(ConfigProvider.fromJson(values));

export const withRetries = (attempt) =>
  attempt.pipe(Effect.retry(Schedule.exponential("1 minute")), Effect.timeout("5 minutes"));

export const testClockLayer = TestContext.TestContext;

export const advance = (duration) => TestClock.adjust(duration);

export const changesOf = (ref) => ref.changes;

export const loadHttp = async () => ({
  FetchHttpClient: await import("@effect/platform/FetchHttpClient"),
  HttpClient: await import("@effect/platform/HttpClient"),
});
