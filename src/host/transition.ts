export { useTransition } from "react";
