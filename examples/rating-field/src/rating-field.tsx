import { useFormField, useWidget } from "effect-micro-hooks/compat/embed";
import { useLayoutEffect, useState } from "preact/hooks";
import { Average } from "./average.js";

const RATINGS = [1, 2, 3, 4, 5];
const VERDICTS = ["Not rated", "Poor", "Fair", "Good", "Very good", "Excellent"];

interface Props {
  productId?: string;
  defaultValue?: number;
  required?: boolean;
}

/** As with a native input, only the visitor's own choice fires `change`. */
interface Choice {
  stars: number;
  byVisitor: boolean;
}

export const RatingField = ({ productId, defaultValue, required }: Props) => {
  const { emit } = useWidget();
  const [choice, setChoice] = useState<Choice>();
  const stars = RATINGS.find((rating) => rating === (choice?.stars ?? defaultValue));
  const { disabled } = useFormField(stars, {
    error: required && !stars && "Choose from 1 to 5 stars.",
    onReset: () => setChoice(undefined),
    onSet: (value) => setChoice({ stars: Number(value), byVisitor: false }),
  });

  // In an effect, so that a listener finds the new value in its form.
  useLayoutEffect(() => {
    if (choice?.byVisitor) emit("change", { stars: choice.stars });
  }, [choice, emit]);

  return (
    <fieldset
      disabled={disabled}
      class="grid gap-1 rounded-xl border-2 border-amber-300 bg-white p-4 shadow-md disabled:opacity-50"
    >
      <div class="flex flex-wrap items-center">
        {RATINGS.map((rating) => (
          <label
            key={rating}
            class={`relative rounded-md p-1 ring-sky-600 has-focus-visible:ring-2 has-enabled:cursor-pointer ${
              rating <= (stars ?? 0) ? "fill-amber-400" : "fill-transparent"
            }`}
          >
            <input
              type="radio"
              name="stars"
              class="sr-only"
              aria-label={`${rating} of 5`}
              checked={rating === stars}
              onChange={() => setChoice({ stars: rating, byVisitor: true })}
            />
            <svg viewBox="0 0 24 24" aria-hidden="true" class="size-8 stroke-amber-600">
              <path d="m12 2.5 2.9 6.2 6.7.8-5 4.6 1.4 6.7-6-3.4-6 3.4 1.4-6.7-5-4.6 6.7-.8z" />
            </svg>
          </label>
        ))}
        <span class="ml-3 font-hand text-3xl font-bold text-amber-800">{VERDICTS[stars ?? 0]}</span>
      </div>
      <div class="text-slate-900">
        <slot>How was it?</slot>
      </div>
      {productId && <Average productId={productId} />}
    </fieldset>
  );
};
