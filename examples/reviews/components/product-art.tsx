const Kettle = () => (
  <>
    <path className="wisp" d="M17 30c-4-5 4-8 0-14M25 27c-3-4 3-6 0-10" />
    <path className="pipe" d="M44 86c-20 2-13-22-17-36-1-5-5-7-11-7" />
    <path className="grip" d="M80 48h13l10 30" />
    <path
      className="solid"
      d="M50 42h28a3 3 0 0 1 3 3l8 45a4 4 0 0 1-4 5H43a4 4 0 0 1-4-5l8-45a3 3 0 0 1 3-3z"
    />
    <path className="shine" d="M53 49h5l-4 39h-7z" />
    <path
      className="dark"
      d="M51 38h26v4H51zM59 29h10l-2 9h-6zM36 97h56a3 3 0 0 1 0 7H36a3 3 0 0 1 0-7z"
    />
  </>
);

const Lamp = () => (
  <>
    <path className="shine" d="M29 50l33 9-4 45H8z" />
    <path className="grip" d="M82 98l14-42-38-29" />
    <path className="solid" d="M48 22l15 4-2 11c6 6 7 14 5 23L25 49c3-9 9-15 19-16z" />
    <path className="dark" d="M66 97h32a3 3 0 0 1 0 7H66a3 3 0 0 1 0-7z" />
  </>
);

export const ProductArt = ({ productId }: { productId: string }) => (
  <svg className="art" viewBox="0 0 120 120" aria-hidden="true">
    {productId === "lamp" ? <Lamp /> : <Kettle />}
  </svg>
);
