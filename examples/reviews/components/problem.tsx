interface Props {
  message: string;
  onRetry?: () => void;
  onDismiss?: () => void;
}

export const Problem = ({ message, onRetry, onDismiss }: Props) => (
  <p className="problem" role="alert">
    <span className="message">{message}</span>
    {onRetry && (
      <button type="button" onClick={() => onRetry()}>
        Try again
      </button>
    )}
    {onDismiss && (
      <button type="button" onClick={() => onDismiss()}>
        Dismiss
      </button>
    )}
  </p>
);
