export const RATINGS = [1, 2, 3, 4, 5];

export const Stars = ({ rating }: { rating: number }) => (
  <span className="stars" role="img" aria-label={`${rating} out of 5 stars`}>
    {RATINGS.map((star) => {
      const unfilled = Math.min(1, Math.max(0, star - rating));
      return (
        <span key={star} className="star" style={{ backgroundPositionX: `${unfilled * 100}%` }} />
      );
    })}
  </span>
);
