import type { ComponentProps } from "react";
import { ME, type Message } from "../protocol";

const TIME = new Intl.DateTimeFormat(undefined, {
  month: "short",
  day: "numeric",
  hour: "numeric",
  minute: "2-digit",
});

const hueOf = (handle: string) => [...handle].reduce((sum, c) => sum + c.charCodeAt(0) * 47, 0);

type Props = ComponentProps<"article"> & {
  message: Message;
  linkedId: number | null;
  onEdit: (message: Message) => void;
};

export const Row = ({ message, linkedId, onEdit, ...rest }: Props) => {
  const { id, author, text, writtenAt } = message;
  return (
    <article tabIndex={-1} aria-current={!!id && id === linkedId} data-id={id} {...rest}>
      <span
        className="avatar"
        aria-hidden
        style={{ background: `oklch(52% 0.12 ${hueOf(author)})` }}
      >
        {author[0]}
      </span>
      <p className="about">
        <b>{author}</b>
        <time dateTime={writtenAt.toISOString()}>{TIME.format(writtenAt)}</time>
        <span className="number">{id ? `#${id}` : "Sending…"}</span>
      </p>
      <p className="text">
        {text}
        {message.isEdited && <small> (edited)</small>}
      </p>
      <p className="actions">
        {id && <a href={`#${id}`}>Link to #{id}</a>}
        {author === ME && (
          <button type="button" onClick={() => onEdit(message)}>
            Edit
          </button>
        )}
      </p>
    </article>
  );
};
