const ROW = 28;
const LABELS = 330;
const BARS = 360;
const TOP = 40;

/** The apps that the chart shows, each with its heading. */
const HEADINGS = {
  "Whole app": "A whole app: cache, optimistic write, endless list and Suspense",
  "Cache app": "One cached request",
};

const colourOf = ({ isOurs, slim }) => {
  if (!isOurs) return "#a8a29e";
  return slim ? "#0f766e" : "#7cc4bb";
};

/** A bar chart of the esbuild sizes, on its own background so that it suits light and dark pages. */
export const sizeChart = (sizes) => {
  const lines = Object.entries(HEADINGS).flatMap(([shown, heading]) => [
    { heading },
    ...sizes.filter(({ app }) => app === shown).toSorted((a, b) => a.esbuild - b.esbuild),
  ]);
  const scale = BARS / Math.max(...lines.map(({ esbuild = 0 }) => esbuild));
  const rows = lines.map((line, index) => {
    const y = TOP + index * ROW;
    if (line.heading)
      return `  <text x="16" y="${y + 19}" font-style="italic">${line.heading}</text>`;
    const width = Math.round(line.esbuild * scale);
    return `  <text x="${LABELS - 10}" y="${y + 15}" text-anchor="end" font-weight="${line.isOurs ? 600 : 400}">${line.name.replaceAll("`", "")}</text>
  <rect x="${LABELS}" y="${y}" width="${width}" height="20" rx="3" fill="${colourOf(line)}"/>
  <text x="${LABELS + width + 8}" y="${y + 15}">${line.esbuild.toLocaleString("en")}</text>`;
  });
  const title = "Gzip bytes, with everything but React counted";
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${LABELS + BARS + 70} ${TOP + lines.length * ROW + 6}" font-family="system-ui, sans-serif" font-size="14" fill="#1c1917" role="img">
  <title>${title}</title>
  <rect width="100%" height="100%" rx="8" fill="#fafaf9"/>
  <text x="16" y="26" font-weight="600">${title}</text>
${rows.join("\n")}
</svg>
`;
};
