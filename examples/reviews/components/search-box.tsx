import { useLayoutEffect, useRef } from "#ui";

interface Props {
  text: string;
  onText: (text: string) => void;
  isLoading: boolean;
}

export const SearchBox = ({ text, onText, isLoading }: Props) => {
  // On a server-rendered page, people may have typed before this script arrived.
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    if (input.current?.value) onText(input.current.value);
  }, [onText]);

  return (
    <label className="search" data-loading={isLoading}>
      <svg className="magnifier" viewBox="0 0 24 24" aria-hidden="true">
        <path d="M17 10.5a6.5 6.5 0 1 1-13 0 6.5 6.5 0 0 1 13 0zM15.5 15.5L20 20" />
      </svg>
      <input
        ref={input}
        type="search"
        aria-label="Search reviews"
        placeholder="Search reviews"
        maxLength={100}
        value={text}
        onInput={(event) => onText(event.currentTarget.value)}
      />
    </label>
  );
};
