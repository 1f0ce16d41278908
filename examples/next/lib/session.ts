import { cookies } from "next/headers";
import { servicesFor, USERS } from "./api";

/**
 * The user of this request, and services that call the API with their cookie. This stands in for
 * real authentication: the cookie is the account's name, and anyone may pick one.
 */
export const currentSession = async () => {
  const jar = await cookies();
  const user = USERS.find((name) => name === jar.get("user")?.value) ?? USERS[0];
  return { user, services: servicesFor(user, process.env.API_ORIGIN, { cookie: jar.toString() }) };
};
