import { EffectRuntimeProvider } from "effect-micro-hooks";
import { mount } from "#ui";
import { httpApi } from "./api.js";
import { InspectorButton } from "./components/inspector-button.js";
import { NetworkPanel } from "./components/network-panel.js";
import { Reviews } from "./components/reviews.js";
import { ownVisitor } from "./visitor.js";
import "./styles/page.css";
import "./styles/network-panel.css";
import "./styles/reviews.css";

// Made once, outside render: new services would restart everything beneath the provider.
const services = httpApi(location.origin, ownVisitor());

mount(
  <EffectRuntimeProvider services={services}>
    <Reviews productId="kettle" />
    <NetworkPanel />
    <InspectorButton />
  </EffectRuntimeProvider>,
  document.querySelector("main") as HTMLElement,
);
