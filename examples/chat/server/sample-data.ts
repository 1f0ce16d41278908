// Made-up talk from made-up handles. An id always gives the same message.
import { Message } from "../src/protocol.ts";

const HANDLES = ["night-shift", "build-bot", "front-desk", "on-call", "docs-team", "test-rig"];

const LINES = [
  "Morning, all.",
  "The nightly build is green again.",
  "Is anyone using the big meeting room after lunch?",
  "Deploying to staging now. It should take about five minutes.",
  "Thanks!",
  "The slow search turned out to be a missing index. With the index, the worst query that I could find takes 12 ms, down from four seconds.",
  "Who left a blue umbrella by the lifts?",
  "Plan for today:\n1. Finish the upgrade notes\n2. Tag the release\n3. Cake",
  "Looks good to me.",
  "I can take that one.",
  "The printer on the second floor works if you ask it nicely.",
  "A reminder that the office network goes down for an hour this evening. Anything that you write here meanwhile will wait on your device, and go out when the network is back.",
  "Could someone read my draft before it goes out?",
  "Done.",
  "That test fails only on Tuesdays, and I would love to know why.",
  "Fresh coffee in the kitchen ☕",
  "Rolled back. No data was lost.",
];

const pick = (choices: string[], seed: number) =>
  choices[Math.floor(Math.abs(Math.sin(seed)) * 1e6) % choices.length] as string;

export const sampleMessage = (id: number, writtenAt: Date) =>
  new Message({
    id,
    key: `sample-${id}`,
    author: pick(HANDLES, id + 0.5),
    text: pick(LINES, id),
    revision: 1,
    writtenAt,
  });

/** `count` messages, seven minutes apart, up to now. */
export const sampleHistory = (count: number) =>
  Array.from({ length: count }, (_, index) =>
    sampleMessage(index + 1, new Date(Date.now() - (count - index) * 7 * 60_000)),
  );
