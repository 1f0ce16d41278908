export { HydrationBoundary } from "@tanstack/react-query";
