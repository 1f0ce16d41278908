import { EffectRuntimeProvider } from "effect-micro-hooks/effect";
import { OfflineBoundary } from "effect-micro-hooks/offline";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { layer } from "./client";
import { Room } from "./components/room";
import { edit, send } from "./messages";
import "./style.css";

createRoot(document.getElementById("app") as HTMLElement).render(
  <StrictMode>
    <EffectRuntimeProvider layer={layer} user={null}>
      <OfflineBoundary name="lobby" version={1} mutations={[send, edit]}>
        <Room />
      </OfflineBoundary>
    </EffectRuntimeProvider>
  </StrictMode>,
);
