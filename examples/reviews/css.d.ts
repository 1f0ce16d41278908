// The page bundles its styles into a file. The widget imports them as text.
declare module "*.css" {
  const text: string;
  export default text;
}
