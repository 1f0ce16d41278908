// The models' network. Each request takes two steps, to reach the server and to be answered.
import { Fx } from "#programs";

export const createNetwork = () => {
  const requests = [];
  const at = (pick) => requests[pick % requests.length];
  const take = (sent) => sent && requests.splice(requests.indexOf(sent), 1)[0];
  const serve = (sent) => sent && (sent.answer ??= sent.serve());
  const answer = (sent) => take(sent)?.resolve(serve(sent));

  /** `serve` runs as the request reaches the server, and gives the answer. Only a call has `onEnd`. */
  const request = (serveIt, onEnd) =>
    Fx.flatMap(
      Fx.promise(
        (signal) =>
          new Promise((resolve) => {
            const sent = { serve: serveIt, resolve, isCall: !!onEnd };
            requests.push(sent);
            signal.addEventListener("abort", () => requests.includes(sent) && take(sent));
          }),
      ),
      (reply) => {
        onEnd?.(reply);
        return reply ? Fx.succeed(reply) : Fx.fail("lost");
      },
    );

  return {
    requests,
    request,
    isCall: (pick) => at(pick)?.isCall,
    steps: {
      serve: (pick) => serve(at(pick)),
      answer: (pick) => answer(at(pick)),
      lose: (pick) => take(at(pick))?.resolve(),
      /** The loads in flight read the server, and so miss each write that has yet to reach it. */
      serveLoads: () => {
        for (const sent of requests) if (!sent.isCall) serve(sent);
      },
      finishWrite: (pick) => answer(requests.filter(({ isCall }) => isCall).at(-(pick % 2))),
    },
  };
};
