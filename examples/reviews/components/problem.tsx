export const Problem = ({ message, onRetry }: { message: string; onRetry?: () => void }) => (
  <p className="problem" role="alert">
    {message}
    {onRetry && (
      <button type="button" onClick={() => onRetry()}>
        Try again
      </button>
    )}
  </p>
);
