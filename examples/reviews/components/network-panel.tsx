// The example's own controls: they slow down or break the server, and show what it sees.
import * as Micro from "effect/Micro";
import {
  type Emit,
  fetchJson,
  match,
  useEffectStream,
  useOptimisticEffect,
} from "effect-micro-hooks";
import * as v from "valibot";

const POLL_MS = 400;
const TIMEOUT_MS = 5000;
const SHOWN_REQUESTS = 9;
const DELAYS = [0, 300, 1000, 3000];
const FAILURES = ["nothing", "writes", "replies", "everything"] as const;

const Conditions = v.object({ delay: v.number(), failing: v.picklist(FAILURES) });
type Conditions = v.InferOutput<typeof Conditions>;

const Outcome = v.union([v.number(), v.picklist(["open", "closed", "aborted"])]);
const Logged = v.object({ id: v.number(), method: v.string(), path: v.string(), outcome: Outcome });
const Network = v.object({ conditions: Conditions, requests: v.array(Logged) });
type Network = v.InferOutput<typeof Network>;

const Controls = ({ conditions }: Pick<Network, "conditions">) => {
  const [shown, setConditions] = useOptimisticEffect(conditions, undefined, {
    label: "set conditions",
  });

  const choice = <Name extends keyof Conditions>(
    name: Name,
    value: Conditions[Name],
    label: string,
  ) => {
    const change = { [name]: value };
    const choose = () =>
      setConditions(
        (current) => ({ ...current, ...change }),
        fetchJson("/network", { json: change, schema: Conditions }),
      );
    return (
      <label key={value}>
        <input type="radio" name={name} checked={shown[name] === value} onChange={choose} />
        {label}
      </label>
    );
  };

  return (
    <>
      <fieldset>
        <legend>Delay</legend>
        {DELAYS.map((delay) => choice("delay", delay, `${delay / 1000} s`))}
      </fieldset>
      <fieldset>
        <legend>Fail</legend>
        {FAILURES.map((failing) => choice("failing", failing, failing))}
      </fieldset>
    </>
  );
};

const RequestLog = ({ requests }: Pick<Network, "requests">) => (
  <ol aria-label="Latest requests">
    {requests
      .slice(-SHOWN_REQUESTS)
      .reverse()
      .map(({ id, method, path, outcome }) => (
        <li key={id} data-outcome={outcome}>
          <code title={`${method} ${path}`}>
            <b>{method}</b> {path.replace(/^\/api\/[^/]+\//, "…/")}
          </code>
          <span>{outcome}</span>
        </li>
      ))}
  </ol>
);

export const NetworkPanel = () => {
  const network = useEffectStream(
    (emit: Emit<Network | null>) =>
      fetchJson("/network", { schema: Network, timeout: TIMEOUT_MS }).pipe(
        // A failure would end the polling, and the network may come back.
        Micro.orElseSucceed(() => null),
        Micro.tap(emit),
        Micro.repeat({ schedule: Micro.scheduleSpaced(POLL_MS) }),
      ),
    [],
    { label: "server log" },
  );

  return (
    <aside className="network" aria-label="Server">
      <h2>Server</h2>
      <p>Slow it down and keep typing, or make writes fail and like a review.</p>
      {match(network, {
        pending: () => null,
        success: (seen) =>
          seen ? (
            <>
              <Controls conditions={seen.conditions} />
              <h3>Latest requests</h3>
              <RequestLog requests={seen.requests} />
            </>
          ) : (
            <p role="status">No answer from the server. Trying again…</p>
          ),
        failure: {},
      })}
    </aside>
  );
};
