import { IDLE } from "./state.js";

/** A service class is both a function and a program. Programs have `pipe`; callbacks do not. */
export const isCallback = (value: unknown): value is (argument?: unknown) => unknown =>
  typeof value === "function" && !("pipe" in value);

/** Calls an updater, or passes a plain value through. */
export const resolve = (valueOrCallback: unknown, argument?: unknown): unknown =>
  isCallback(valueOrCallback) ? valueOrCallback(argument) : valueOrCallback;

/** The program that a source stands for, or `IDLE` if it asks to skip the run. */
export const toProgram = (source: unknown, argument?: unknown): unknown =>
  resolve(source, argument) || IDLE;
