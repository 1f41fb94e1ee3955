const forget = (): void => undefined;

/** Runs pieces of work one after another, in the order asked. One that fails does not hold up the next. */
export class Turns {
  private last: Promise<unknown> = Promise.resolve();

  take<T>(work: () => Promise<T>): Promise<T> {
    const done = this.last.then(work);
    this.last = done.then(forget, forget);
    return done;
  }
}
