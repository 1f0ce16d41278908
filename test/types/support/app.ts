import type { Context } from "effect/Context";
import type { Program } from "#programs";

export interface User {
  readonly name: string;
}
export interface Gone {
  readonly _tag: "Gone";
  readonly id: string;
}
export interface Busy {
  readonly _tag: "Busy";
  readonly retryIn: number;
}
export interface Api {
  readonly service: "Api";
}
export interface Clock {
  readonly service: "Clock";
}
export interface Mailer {
  readonly service: "Mailer";
}

export declare const id: string | undefined;
export declare const load: (id: string) => Program<User, Gone>;
export declare const count: Program<number, Busy>;
export declare const save: Program<void, Busy>;
export declare const needing: <R>() => Program<number, never, R>;
export declare const contextOf: <R>() => Context<R>;
