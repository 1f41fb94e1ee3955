/** For a look whose failure is no news, like one at a file that may have gone. */
export function orNothing<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}
