/** Made by scripts/build/console-bundle.ts, for esbuild and Vitest alike. */
declare module 'virtual:console' {
  const bundle: import('./bundle.ts').ConsoleBundle;
  export default bundle;
}
