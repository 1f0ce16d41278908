import { inDevelopment } from "../core/development.js";
import { canonicalJson, onlyJson } from "./json.js";

/** The text that a query's arguments are known by. It throws for an argument that is not JSON. */
export const keyOfArgs = (queryName: string, args: unknown[]): string => {
  try {
    return canonicalJson(args);
  } catch (cause) {
    inDevelopment(() => {
      const FIXES: Record<string, string> = {
        Option: "Pass Option.getOrNull(option)",
        DateTime: "Pass DateTime.formatIso(time)",
        Duration: "Pass Duration.toMillis(duration)",
        Date: "Pass date.toISOString()",
        Set: "Pass an array",
      };
      /** Effect's values are instances of no class, so their tags name them. */
      const kindOf = (value: { _tag?: string }): string => {
        if (Object(value) !== value) return typeof value === "bigint" ? "bigint" : String(value);
        if (/^(Some|None)$/.test(`${value._tag}`)) return "Option";
        if (/^(Utc|Zoned)$/.test(`${value._tag}`)) return "DateTime";
        const json = (value as { toJSON?(): { _id?: string } | null }).toJSON?.();
        return json?._id ?? value._tag ?? value.constructor?.name;
      };
      const seen = new Set<unknown>();
      const explain = (holder: Record<string, unknown>, name: string, place: string): void => {
        const value = holder[name] as Record<string, unknown>;
        try {
          onlyJson.call(holder, name);
        } catch {
          const kind = kindOf(value);
          const fix = FIXES[kind] ?? "Pass plain data, such as an id or null";
          throw new Error(
            `effect-micro-hooks: the arguments of "${queryName}" must be JSON, and ${place} is not (${kind}). ${fix}, or use atomFamily, which takes any value.`,
            { cause },
          );
        }
        if (typeof value !== "object" || !value || seen.has(value)) return;
        seen.add(value);
        for (const key of Object.keys(value)) explain(value, key, `"${key}" in ${place}`);
      };
      for (const index of args.keys()) explain(Object(args), `${index}`, `argument ${index + 1}`);
    });
    throw new Error(`The arguments of "${queryName}" must be JSON, or use atomFamily: ${cause}`);
  }
};
