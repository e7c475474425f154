/** Made by scripts/openapi/module.ts, for esbuild and Vitest alike. */
declare module 'virtual:openapi' {
  const document: object;
  export default document;
}
