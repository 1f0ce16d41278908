// Full Effect: a service with a layer, Schema and a Schedule, on top of the shell's Micro service.
import * as Effect from "effect/Effect";
import * as Schedule from "effect/Schedule";
import * as Schema from "effect/Schema";
import { Api } from "./api.js";

const Names = Schema.Array(Schema.String);
const Readings = Schema.NonEmptyArray(Schema.NonNegative);

export class Rainfall extends Effect.Service<Rainfall>()("Rainfall", {
  effect: Effect.gen(function* () {
    const api = yield* Api;

    const load = <A>(path: string, schema: Schema.Schema<A>) =>
      Effect.retry(api.get(path), { schedule: Schedule.exponential("100 millis"), times: 2 }).pipe(
        Effect.flatMap(Schema.decodeUnknown(schema)),
      );

    const summarise = Effect.fn("Rainfall.summarise")(function* (name: string) {
      const readings = yield* load(`stations/${encodeURIComponent(name)}`, Readings);
      const total = readings.reduce((sum, reading) => sum + reading);
      return { name, total, wettest: Math.max(...readings) };
    });

    const report = Effect.flatMap(
      load("stations", Names),
      Effect.forEach(summarise, { concurrency: 2 }),
    );
    return { report };
  }),
}) {}
