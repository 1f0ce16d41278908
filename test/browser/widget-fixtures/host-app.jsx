// A page that renders a widget's element with a React or Preact of its own.
import { useState } from "#ui-hooks";
import { render } from "#ui-render";

const Tag = document.currentScript.dataset.widget;

const App = () => {
  const [step, setStep] = useState(0);
  return (
    <main>
      <button onClick={() => setStep(step + 1)}>{`step ${step}`}</button>
      {step < 2 && <Tag label={`from-host-${step}`} limit="5" />}
    </main>
  );
};

render(<App />, document.body.appendChild(document.createElement("div")));
