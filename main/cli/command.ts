/** What a file in commands/ exports, as `command`. */
import type { Command } from 'commander';

export interface CommandDefinition {
  /** Its row in the manual's table of commands, in Markdown. A command with a `json` takes `--json`. */
  readonly manual: { readonly usage: string; readonly does: string; readonly json?: string };
  /** Adds its arguments, flags and action. */
  define(command: Command): unknown;
}

export const SOURCE = 'a device, ssh://HOST/dev/video0, a file, - for standard input, or virtual';
