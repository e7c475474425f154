/** Vitest and esbuild both import a template as its text. */
declare module '*.eta?raw' {
  const source: string;
  export default source;
}
