import { withSlimEffect } from "effect-micro-hooks/plugin";

const { API_ORIGIN } = process.env;
if (!API_ORIGIN) {
  throw new Error(
    "Set API_ORIGIN to the address of the API, or run `npm start -- next` in the checkout, which starts both.",
  );
}

/** @type {import("next").NextConfig} */
const config = {
  rewrites: async () => [
    { source: "/api/:path*", destination: `${API_ORIGIN}/api/:path*` },
    // A browser asks for this if it looks while a navigation is replacing the icon's link.
    { source: "/favicon.ico", destination: "/kettle.svg" },
  ],
  turbopack: { root: import.meta.dirname },
  // Next.js would otherwise write files of its own here, and look for upgrades.
  agentRules: false,
  experimental: {
    agentUpgrade: false,
    cpus: 1,
    // With no network, a link, a refresh or a sign-in would replace the shop with an error page.
    // This makes them wait.
    useOffline: true,
  },
};

export default withSlimEffect(config, { microOnly: true });
