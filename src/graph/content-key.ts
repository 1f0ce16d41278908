import { contentOf, type Fields } from "../core/content.js";
import { inDevelopment } from "../core/development.js";

const refuse = (part: unknown, containsItself: boolean): never => {
  inDevelopment(() => {
    const name = (part as object).constructor?.name;
    // Effect's own types have no class to take a name from.
    const kind = name === "Object" ? `value that prints as ${part}` : name;
    throw new Error(
      `effect-micro-hooks: a ${containsItself ? "value that contains itself" : kind} cannot be compared by content, so it cannot be in a family's arguments. Use data that shows its content, such as an id.`,
    );
  });
  throw new Error("Atom keys must be plain data.");
};

/**
 * Every own field counts, so that no two keys collide. The exceptions are an `undefined` field,
 * which JSON drops, and the hash that Effect 3 caches on a value. Other symbols are listed so that
 * `contentKey` refuses them.
 */
const fieldsOf = (value: Fields): PropertyKey[] =>
  Reflect.ownKeys(value)
    .filter((name) => value[name] !== undefined && name !== Symbol.for("effect/Hash"))
    .sort((a, b) => (String(a) < String(b) ? -1 : 1));

/**
 * A string that two values share exactly if they have the same content. It holds for this process.
 *
 * Each distinct content is written once, as a line, and is known by that line's number wherever it
 * is a part. So the key is no longer than the value, however its parts are shared.
 */
export const contentKey = (value: unknown): string => {
  const lines = new Map<string, number>();
  /** Lines count from 1. An object has 0 while its parts are being written. */
  const lineOf = new Map<unknown, number | undefined>();
  // A stack of steps, as recursion would overflow on a deep value.
  const steps = [() => visit(value)];
  // With its length in front, no text can pass for the end of one part and the start of another.
  const nameOf = (part: unknown): unknown =>
    lineOf.get(part) ?? `${typeof part}${`${part}`.length}:${part}`;
  const visit = (whole: unknown): void => {
    if (lineOf.get(whole) || (Object(whole) !== whole && typeof whole !== "symbol")) return;
    const parts =
      (!lineOf.has(whole) && contentOf(whole, fieldsOf)) || refuse(whole, lineOf.has(whole));
    lineOf.set(whole, 0);
    steps.push(() => {
      const line = `[${parts.map(nameOf)}]`;
      lineOf.set(whole, lines.get(line) ?? lines.set(line, lines.size + 1).size);
    });
    for (const part of parts) steps.push(() => visit(part));
  };

  while (steps.length) steps.pop()?.();
  return `${[...lines.keys(), nameOf(value)]}`;
};
