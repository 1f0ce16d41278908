import type { Definition } from "../cache/cache.js";
import type { Member } from "../cache/query.js";
import type { Task, TaskProps } from "../core/task.js";
import type { MutationDefinition } from "../features/mutations/definition.js";
import { clip, preview } from "./preview.js";

const LONGEST_SOURCE = 80;

/** A label is meant to be text, but nothing makes a JavaScript caller keep to that. */
const asText = (label: unknown): string | undefined =>
  label === undefined || typeof label === "string" ? label : preview(label);

export const inBrackets = (args: readonly unknown[]): string =>
  `(${args.map((arg) => preview(arg)).join(", ")})`;

/** The arguments that a family made an atom for. */
export const argumentsOf = ({ familyArgs }: Definition): string | undefined =>
  familyArgs && inBrackets(familyArgs);

export const atomLabel = (atom: Definition): string | undefined => {
  const { queryName } = atom as Partial<Member>;
  const label = asText(atom.options.label ?? (queryName ? undefined : atom.key));
  return label ?? (atom.familyArgs && `${queryName ?? "family"}${argumentsOf(atom)}`);
};

interface HookProps extends TaskProps {
  readonly source?: unknown;
  readonly callback?: unknown;
}

/** A function that is written in the call has no name, and is best known by its text. */
export const hookLabel = (task: Task): string | undefined => {
  const { options, source, callback }: HookProps = task.slot.props;
  const given = source ?? callback;
  const label = asText(options?.label ?? undefined);
  if (label !== undefined) return label;
  if (typeof given !== "function") return asText((callback as MutationDefinition)?.name);
  const text = Function.prototype.toString.call(given).replace(/\s+/g, " ");
  return asText(given.name) || clip(text, LONGEST_SOURCE);
};
