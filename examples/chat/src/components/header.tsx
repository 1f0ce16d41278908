const LABELS = { connecting: "Connecting…", live: "Live", lost: "Reconnecting…" };

type Props = { status: keyof typeof LABELS; goTo: (id: number) => void };

export const Header = ({ status, goTo }: Props) => (
  <header>
    <img src="/icon.svg" alt="" width={36} height={36} />
    <div>
      <h1>Lobby</h1>
      <p role="status" data-status={status}>
        {LABELS[status]}
      </p>
    </div>
    <form action={(fields) => goTo(Number(String(fields.get("id")).replace(/\D/g, "")))}>
      <input
        name="id"
        aria-label="Message number"
        placeholder="#1234"
        title="A message's number, such as 1234"
        inputMode="numeric"
        autoComplete="off"
        pattern="\s*#?[1-9][\d,. ]{0,12}"
        required
      />
      <button type="submit">Go</button>
    </form>
  </header>
);
