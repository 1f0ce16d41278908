import { withSlimEffect } from "effect-micro-hooks/plugin";

const config = { experimental: { cpus: 1 } };

export default withSlimEffect(config, { microOnly: process.env.MICRO_ONLY !== "false" });
