import { storageAtom, useAtom } from "effect-micro-hooks/effect";
import { type KeyboardEvent, useEffect, useRef, useState } from "react";
import { MAX_LENGTH, type Message } from "../protocol";

const unsentText = storageAtom("unsent", "", { storage: () => sessionStorage, decode: String });

type Props = {
  editing: Message | undefined;
  onSubmit: (text: string) => void;
  onCancel: () => void;
  onEditLast: () => void;
};

/** Writes a new message, or edits one. The text of a new message is kept through an edit. */
export const Composer = ({ editing, onSubmit, onCancel, onEditLast }: Props) => {
  const [newText, setNewText] = useAtom(unsentText);
  const [change, setChange] = useState<{ of: Message; text: string }>();
  const text = !editing ? newText : change?.of === editing ? change.text : editing.text;
  const field = useRef<HTMLTextAreaElement>(null);
  useEffect(() => {
    if (editing) field.current?.focus();
  }, [editing]);

  const finish = (act: () => void) => {
    act();
    setChange(undefined);
    field.current?.focus();
  };
  const submit = () => {
    if (!text.trim()) return;
    if (!editing) setNewText("");
    finish(() => onSubmit(text.trim()));
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.nativeEvent.isComposing || event.shiftKey) return;
    if (event.key === "Enter") submit();
    else if (event.key === "Escape") finish(onCancel);
    else if (event.key === "ArrowUp" && !editing && !text) onEditLast();
    else return;
    event.preventDefault();
  };

  return (
    <div className="composer">
      {editing && (
        <p>
          Editing your message
          <button type="button" onClick={() => finish(onCancel)}>
            Cancel
          </button>
        </p>
      )}
      <textarea
        ref={field}
        aria-label={editing ? "Edit your message" : "Message"}
        placeholder="Write a message"
        rows={1}
        maxLength={MAX_LENGTH}
        value={text}
        onChange={({ target: { value } }) =>
          editing ? setChange({ of: editing, text: value }) : setNewText(value)
        }
        onKeyDown={onKeyDown}
      />
      <button type="button" className="primary" onClick={submit}>
        {editing ? "Save" : "Send"}
      </button>
    </div>
  );
};
