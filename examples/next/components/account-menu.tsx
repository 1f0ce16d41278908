"use client";

import { USERS, type User } from "@/lib/api";
import { account } from "@/lib/queries";
import { signIn } from "@/lib/sign-in";
import { Loaded } from "./loaded";
import { countOfReviews } from "./stars";

export const AccountSummary = () => (
  <Loaded query={account()}>
    {({ name, reviewCount }) => (
      <small>
        {countOfReviews(reviewCount)} from {name}
      </small>
    )}
  </Loaded>
);

export const AccountMenu = ({ user }: { user: User }) => (
  <form className="switch" aria-label="Account" action={signIn}>
    {USERS.map((name) => (
      <button
        key={name}
        type="submit"
        name="user"
        value={name}
        aria-label={`Sign in as ${name}`}
        aria-pressed={name === user}
      >
        {name}
      </button>
    ))}
  </form>
);
