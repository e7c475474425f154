/** The built console. Every file's name carries a hash of its content. */
export interface ConsoleBundle {
  /** Each file's text, by name. */
  readonly files: Readonly<Record<string, string>>;
  readonly script: string;
  /** What the script imports at once. */
  readonly preloads: readonly string[];
  readonly stylesheet: string;
  readonly icon: string;
}
