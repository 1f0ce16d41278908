import { useActionStateEffect } from "#hooks";
import { save } from "../support/app.js";

export const Form = () => (
  <form action={useActionStateEffect((_prev, _data: FormData) => save)[1]} />
);
