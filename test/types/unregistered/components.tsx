import { EffectRuntimeProvider, handleSubmit, match, useActionStateEffect } from "#hooks";
import { type Api, contextOf, count, type Gone, load, type User } from "../support/app.js";

export const Form = () => {
  const [state, submit] = useActionStateEffect((_prev, data: FormData) =>
    load(`${data.get("id")}`),
  );
  const [, click, , cancel] = useActionStateEffect<User, Gone, never>(() => load("1"));
  const [, inferred] = useActionStateEffect(() => count);
  const [, takesText] = useActionStateEffect((_prev, id: string) => load(id));
  // @ts-expect-error: this action does not take FormData
  handleSubmit(takesText);
  return (
    <form onSubmit={handleSubmit(submit)}>
      <button onClick={click} onBlur={inferred} onFocus={cancel} />
      {match(state, {
        pending: () => null,
        success: (user) => <p>{user.name}</p>,
        failure: { Gone: (error) => error.id },
      })}
    </form>
  );
};

export const providers = [
  <EffectRuntimeProvider key="bare" />,
  <EffectRuntimeProvider key="unregistered" services={contextOf<Api>()} onError={console.error}>
    <Form />
  </EffectRuntimeProvider>,
  // @ts-expect-error: services are a Context
  <EffectRuntimeProvider key="plain" services={{ api: 1 }} />,
];
